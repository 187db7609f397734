// Steps for Router.edit. Indexes are numbers here; column names drop their table's prefix.
import assert from 'node:assert/strict';
import { formatPath } from '../../dist/data/format-path.js';
import { put } from './router.js';

export function index(number) {
  const hex = number.toString(16);
  return Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex').toString('base64');
}

export const octets = (...bytes) => Buffer.from(bytes).toString('base64');

export function row(stem, columns, keys = {}) {
  const named = Object.entries(columns).map(([name, value]) => [stem + name, value]);
  return put(`${stem}Entry`, { ...keys, ...Object.fromEntries(named) });
}

export const OFF = { RowStatus: 'notInService' };
export const ON = { RowStatus: 'active' };

export const inSegment = (at, more) => row('mplsInSegment', { Index: index(at), ...more });
export const outSegment = (at, more) => row('mplsOutSegment', { Index: index(at), ...more });
export const crossConnect = (at, from, to, more) =>
  row('mplsXC', {
    Index: index(at),
    InSegmentIndex: index(from),
    OutSegmentIndex: index(to),
    ...more,
  });
export const stacked = (at, LabelIndex, Label, more) =>
  row('mplsLabelStack', { Index: index(at), LabelIndex, Label, ...more });
export const tunnel = (Index, more) =>
  row('mplsTunnel', { Index, Instance: 0, IngressLSRId: 1, EgressLSRId: 2, ...more });
export const hop = (ListIndex, PathOptionIndex, Index, more) =>
  row('mplsTunnelHop', { ListIndex, PathOptionIndex, Index, ...more });
export const resource = (Index, more) => row('mplsTunnelResource', { Index, ...more });

const entityKeys = (at) => ({ mplsLdpEntityLdpId: '10.0.0.1:0', mplsLdpEntityIndex: at });
export const entity = (at, more = {}) => row('mplsLdpEntity', more, entityKeys(at));
export const ofEntity = (at, stem, columns) => row(`mplsLdpEntity${stem}`, columns, entityKeys(at));
export const labelRange = (at, Min, Max, more) => ofEntity(at, 'GenericLR', { Min, Max, ...more });

/** A transit LSP whose rows all have the index `at`. */
export const lsp = (at) => [
  inSegment(at, { Interface: 0, Label: 1000 + at }),
  outSegment(at, { TopLabel: 2000 + at }),
  crossConnect(at, at, at),
];

export const crossConnectPointer = (at, from, to) =>
  `1.3.6.1.2.1.10.166.2.1.10.1.4.1.${at}.1.${from}.1.${to}`;
export const resourcePointer = (at) => `1.3.6.1.2.1.10.166.3.2.6.1.2.${at}`;

export async function accepts(router, ...steps) {
  assert.deepEqual(
    (await router.edit(...steps)).map(({ message }) => message),
    [],
  );
}

/** Asserts one refusal, with a message and a path that match. */
export async function refuses(router, steps, message, path) {
  const errors = await router.edit(steps);
  assert.equal(errors.length, 1, errors.map((error) => error.message).join('\n'));
  assert.match(errors[0].message, message);
  assert.match(formatPath(errors[0].details.path), path);
  return errors[0];
}
