// Segments and cross-connects (RFC 3813). TTL follows RFC 3443's uniform model.
import type { Config, DataNode, Value } from '../../../device/plugin/api.js';
import * as mib from '../mib-tables.js';
import type { FlowSet, FlowSource } from './flow-set.js';
import {
  idOf,
  LARGEST_LABEL,
  MOST_LABELS,
  POP_TO_LABEL,
  PUSH,
  REGISTERS,
  set,
} from './pipeline.js';

const { IN_SEGMENTS, OUT_SEGMENTS, CROSS_CONNECTS, LABEL_STACKS, NO_INDEX } = mib;
const IMPLICIT_NULL = 3;
const STACK = 'mplsXCLabelStackIndex';

/** Where a cross-connect sends a packet. */
export interface Branch {
  readonly crossConnect: DataNode;
  /** Undefined where the LSP ends. */
  readonly outSegment: DataNode | undefined;
  /** The labels that the packet gets, top first. The out-segment's own is undefined. */
  readonly labels: readonly (number | undefined)[];
}

const pushesLabel = (segment: DataNode) =>
  segment.get('mplsOutSegmentPushTopLabel') !== false &&
  segment.number('mplsOutSegmentTopLabel') !== IMPLICIT_NULL;

/** None if the cross-connect is not up. */
function branchOf(crossConnect: DataNode, config: Config): Branch[] {
  const [out = NO_INDEX, stackIndex = NO_INDEX] = [crossConnect.keys[2], crossConnect.get(STACK)];
  const [outSegment] = OUT_SEGMENTS.active(config, out);
  const stack = [...LABEL_STACKS.rowsIn(config).startingWith(stackIndex)];
  const isUp =
    CROSS_CONNECTS.inService(crossConnect) &&
    mib.isEnabled(crossConnect, 'mplsXCAdminStatus') &&
    (out === NO_INDEX || outSegment !== undefined) &&
    stack.every((entry) => LABEL_STACKS.inService(entry));
  const stacked = stack.map((entry) => entry.number('mplsLabelStackLabel') ?? 0);
  const labels = outSegment ? [...(pushesLabel(outSegment) ? [undefined] : []), ...stacked] : [];
  return isUp ? [{ crossConnect, outSegment, labels }] : [];
}

/** The branches of the LSP that starts here with this mplsXCIndex. */
export function headBranches(xcIndex: Value, config: Config): Branch[] {
  const rows = CROSS_CONNECTS.rowsIn(config).startingWith(xcIndex, NO_INDEX);
  return [...rows].flatMap((row) => branchOf(row, config));
}

/** With `isSwap`, the lowest label takes the place of the one that the packet has. */
function labelActions({ crossConnect, labels }: Branch, isSwap: boolean, flows: FlowSet): string[] {
  if (labels.length > MOST_LABELS) {
    const problem = `puts ${labels.length} labels on a packet, but Open vSwitch can carry ${MOST_LABELS}; shorten its label stack`;
    flows.refuse(CROSS_CONNECTS, crossConnect, problem, STACK);
  }
  const labelled = labels
    .toReversed()
    .flatMap((label, depth) => [
      ...(isSwap && depth === 0 ? [] : [PUSH]),
      ...(label === undefined ? [] : [set('mpls_label', label)]),
    ]);
  return [...labelled, flows.pipeline.to('outSegment', crossConnect.keys[2] ?? '')];
}

/** Each branch of a point-to-multipoint LSP gets a copy of the packet. */
const copied = (branches: readonly string[][]): string[] =>
  branches.length === 1 ? (branches[0] ?? []) : branches.map((each) => `clone(${each.join(',')})`);

function transitActions(branch: Branch, flows: FlowSet): string[] {
  const { outSegment, labels } = branch;
  if (labels.length > 0) return ['dec_mpls_ttl', ...labelActions(branch, true, flows)];
  const pop = flows.pipeline.to('pop');
  // Where the LSP ends, the look-up that follows lowers the TTL.
  if (!outSegment) return [set(REGISTERS.target, 0), pop];
  return ['dec_mpls_ttl', set(REGISTERS.target, idOf(...outSegment.keys)), pop];
}

/** Undefined, with a fault, if the label cannot be put in an MPLS header. */
function labelIn(table: mib.Table, row: DataNode, leaf: string, flows: FlowSet) {
  const label = row.number(leaf);
  const isElsewhere = (row.text(`${leaf}Ptr`) ?? '0.0') !== '0.0';
  if (!isElsewhere && (label ?? 0) <= LARGEST_LABEL) return label;
  flows.refuse(
    table,
    row,
    'has a label that is no plain 20-bit one, and Open vSwitch knows no other',
    leaf,
  );
  return undefined;
}

/** The priority and match of an in-segment's flow. A label of one interface wins over the platform's. */
export function inSegmentMatch(segment: DataNode): [priority: number, match: string] {
  const ifIndex = segment.number('mplsInSegmentInterface') ?? 0;
  const label = `mpls,mpls_label=${segment.number('mplsInSegmentLabel') ?? 0}`;
  return ifIndex === 0 ? [2, label] : [3, `${label},${REGISTERS.inInterface}=${ifIndex}`];
}

export const IN_SEGMENT_FLOWS: FlowSource = {
  table: IN_SEGMENTS,
  keysOf: (row) => row.keys,
  build(keys, config, flows) {
    const [segment] = IN_SEGMENTS.active(config, ...keys);
    if (!segment || labelIn(IN_SEGMENTS, segment, 'mplsInSegmentLabel', flows) === undefined)
      return;
    flows.interfaceIn(IN_SEGMENTS, segment, 'mplsInSegmentInterface');
    const pops = segment.number('mplsInSegmentNPop') ?? 1;
    if (pops > MOST_LABELS) {
      const problem = `pops ${pops} labels, but Open vSwitch can carry ${MOST_LABELS}`;
      flows.refuse(IN_SEGMENTS, segment, problem, 'mplsInSegmentNPop');
      return;
    }
    const branches = [...config.index(mib.BY_IN_SEGMENT).find(...keys)]
      .flatMap((crossConnect) => branchOf(crossConnect, config))
      .map((branch) => transitActions(branch, flows));
    const { ttl, isIpv6 } = REGISTERS;
    const popOne = `move:mpls_ttl->${ttl},${POP_TO_LABEL},move:${ttl}->mpls_ttl`;
    const first = [
      ...(segment.text('mplsInSegmentAddrFamily') === 'ipV6' ? [set(isIpv6, 1)] : []),
      ...Array<string>(pops - 1).fill(popOne),
    ];
    flows.add(
      'label',
      ...inSegmentMatch(segment),
      ...(branches.length > 0 ? [...first, ...copied(branches)] : []),
    );
  },
};

export const targetMatch = (row: DataNode): [priority: number, match: string] => [
  2,
  `${REGISTERS.target}=${idOf(...row.keys)}`,
];

export const OUT_SEGMENT_FLOWS: FlowSource = {
  table: OUT_SEGMENTS,
  keysOf: (row) => row.keys,
  build(keys, config, flows) {
    const [segment] = OUT_SEGMENTS.active(config, ...keys);
    if (!segment) return;
    const leaf = 'mplsOutSegmentInterface';
    const ifIndex = flows.interfaceIn(OUT_SEGMENTS, segment, leaf);
    if (ifIndex === 0) flows.refuse(OUT_SEGMENTS, segment, `has no interface; set ${leaf}`, leaf);
    const send = flows.pipeline.send(ifIndex, segment.bytes('mplsOutSegmentNextHopAddr'));
    if (!pushesLabel(segment)) {
      flows.add('outSegment', ...outSegmentMatch(segment), send);
      return;
    }
    const label = labelIn(OUT_SEGMENTS, segment, 'mplsOutSegmentTopLabel', flows);
    if (label !== undefined)
      flows.add('outSegment', ...outSegmentMatch(segment), set('mpls_label', label), send);
  },
};

export function outSegmentMatch(segment: DataNode): [priority: number, match: string] {
  const [priority, match] = targetMatch(segment);
  return [priority, pushesLabel(segment) ? `mpls,${match}` : match];
}

/** An LSP that starts here. Routes name one by its mplsXCIndex alone, so that is its id. */
export const HEAD_FLOWS: FlowSource = {
  table: CROSS_CONNECTS,
  keysOf: ({ keys }) => (keys[1] === NO_INDEX ? keys.slice(0, 1) : undefined),
  build([xcIndex = ''], config, flows) {
    const branches = headBranches(xcIndex, config).map((each) => labelActions(each, false, flows));
    if (branches.length > 0)
      flows.add('lsp', 2, `${REGISTERS.target}=${idOf(xcIndex)}`, ...copied(branches));
  },
};
