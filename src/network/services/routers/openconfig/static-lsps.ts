// The list `static-lsp` of openconfig-mpls-static, inside the default network instance.
import { groupBy } from '../../../../base/index.js';
import { table, type Row } from '../../rows/table.js';
import { IMPLICIT_NULL, NO_FORWARDING, type Entry, type Forwarding } from '../forwarding.js';

export const NETWORK_INSTANCE = 'http://openconfig.net/yang/network-instance';

const ROLES = ['ingress', 'transit', 'egress'] as const;
export type Role = (typeof ROLES)[number];

const NEXT_HOP = 'lsp-next-hops/lsp-next-hop';

const ROLE_COLUMNS = [
  ...['incoming-label', 'next-hop', 'push-label', 'interface'].map((name) => `config/${name}`),
  `${NEXT_HOP}/index`,
  ...['index', 'ip-address', 'push-label', 'interface'].map((name) => `${NEXT_HOP}/config/${name}`),
];

export const STATIC_LSPS = table(
  NETWORK_INSTANCE,
  'mpls/lsps/static-lsps/static-lsp',
  ['name'],
  ['config/name', ...ROLES.flatMap((role) => ROLE_COLUMNS.map((column) => `${role}/${column}`))],
);

/** The names that the type `mpls-label` has for reserved labels. NO_LABEL pushes nothing either. */
const NAMED_LABELS = new Map([
  ['IPV4_EXPLICIT_NULL', 0],
  ['ROUTER_ALERT', 1],
  ['IPV6_EXPLICIT_NULL', 2],
  ['IMPLICIT_NULL', IMPLICIT_NULL],
  ['NO_LABEL', IMPLICIT_NULL],
  ['ENTROPY_LABEL_INDICATOR', 7],
]);

export interface NextHop {
  readonly address: string | undefined;
  readonly interface: string | undefined;
  readonly label: number;
}

/** `hasNextHopList` chooses the list that replaced the leaves `next-hop` and `push-label`. */
export function staticLspRow(
  name: string,
  role: Role,
  { inLabel, next }: { inLabel?: number; next?: NextHop },
  hasNextHopList: boolean,
): Row {
  const row = { name, 'config/name': name, [`${role}/config/incoming-label`]: inLabel?.toString() };
  if (!next) return row;
  const config = hasNextHopList ? `${role}/${NEXT_HOP}/config` : `${role}/config`;
  return {
    ...row,
    ...(hasNextHopList && { [`${role}/${NEXT_HOP}/index`]: '1', [`${config}/index`]: '1' }),
    [`${config}/${hasNextHopList ? 'ip-address' : 'next-hop'}`]: next.address,
    [`${config}/push-label`]: next.label === IMPLICIT_NULL ? 'IMPLICIT_NULL' : String(next.label),
    [`${config}/interface`]: next.interface,
  };
}

function labelIn(text: string | undefined): number | undefined {
  return text === undefined ? undefined : (NAMED_LABELS.get(text) ?? Number(text));
}

function entryOf(row: Row, role: Role): Entry[] {
  const read = (listed: string, plain = listed): string | undefined =>
    row[`${role}/${NEXT_HOP}/config/${listed}`] ?? row[`${role}/config/${plain}`];
  const [nextHop, name] = [read('ip-address', 'next-hop'), read('interface')];
  const inLabel = role === 'ingress' ? undefined : labelIn(read('incoming-label'));
  const label = labelIn(read('push-label')) ?? IMPLICIT_NULL;
  const labels = label === IMPLICIT_NULL ? [] : [label];
  const isSent = (nextHop ?? name) !== undefined || labels.length > 0;
  if (role === 'ingress' ? !isSent : inLabel === undefined) return [];
  const out = isSent ? { interface: name, nextHop, labels } : undefined;
  return [{ id: row.name ?? '', inLabel, pops: role === 'ingress' ? 0 : 1, out }];
}

export function forwardingOf(rows: readonly Row[], downInterfaces: Set<string>): Forwarding {
  const incoming = rows.flatMap((row) => [...entryOf(row, 'transit'), ...entryOf(row, 'egress')]);
  return {
    ...NO_FORWARDING,
    downInterfaces,
    entries: groupBy(incoming, ({ inLabel }) => inLabel),
    heads: rows
      .flatMap((row) => entryOf(row, 'ingress'))
      .map((entry) => ({ name: entry.id, prefixes: [], entry })),
  };
}
