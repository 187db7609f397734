// The rules that send IP packets into LSPs (RFC 3814).
import type { Config, DataNode } from '../../../device/plugin/api.js';
import { CROSS_CONNECTS, FTN_MAPS, FTN_RULES, keysPointedAt, TUNNELS } from '../mib-tables.js';
import {
  addressMatches,
  FAMILIES,
  familyNamed,
  numberOf,
  portMatches,
  type Family,
  type Range,
} from './addresses.js';
import type { FlowSet, FlowSource } from './flow-set.js';
import { REGISTERS } from './pipeline.js';

const HIGHEST_PRIORITY = 65535;
const MOST_FLOWS_OF_A_RULE = 4096;
const ANY_PROTOCOL = 255;
/** TCP, UDP and SCTP. */
const PROTOCOLS_WITH_PORTS = [6, 17, 132];

/** A rule for one address family. */
interface Placed {
  readonly rule: DataNode;
  readonly family: Family;
  readonly destinations: Range;
  /** The earlier rules that may match the same packet. */
  readonly rivals: Placed[];
  priority: number;
}

/** The rules of one interface in order: each mapping names the rule before it, the first 0. */
function rulesInOrder(ifIndex: number, config: Config): DataNode[] {
  const [rules, seen] = [[] as DataNode[], new Set([0])];
  const after = (rule: number) =>
    [...FTN_MAPS.rowsIn(config).startingWith(ifIndex, rule)].reverse();
  const open = after(0);
  for (let mapping; (mapping = open.pop());) {
    const index = Number(mapping.keys[2]);
    if (seen.has(index)) continue;
    seen.add(index);
    if (FTN_MAPS.inService(mapping)) rules.push(...FTN_RULES.active(config, index));
    for (const next of after(index)) open.push(next);
  }
  return rules;
}

const matchesOn = (rule: DataNode, field: string) =>
  rule.text('mplsFTNMask')?.split(' ').includes(field) === true;

function addressRange(rule: DataNode, side: 'Source' | 'Dest', { bits }: Family): Range {
  const [min, max] = ['Min', 'Max'].map((end) => rule.bytes(`mplsFTN${side}Addr${end}`));
  if (!matchesOn(rule, `${side.toLowerCase()}Addr`) || !min?.length)
    return [0n, (1n << BigInt(bits)) - 1n];
  return [numberOf(min), numberOf(max?.length ? max : min)];
}

function portRange(rule: DataNode, side: 'Source' | 'Dest'): Range {
  const end = (name: string) => BigInt(rule.number(`mplsFTN${side}Port${name}`) ?? 0);
  return matchesOn(rule, `${side.toLowerCase()}Port`) ? [end('Min'), end('Max')] : [0n, 65535n];
}

/**
 * A rule gets a priority just below the earlier rules whose destinations overlap its own. Its place
 * in the list would do too, but then a new rule would change the flows of all that follow it.
 */
function withPriorities(rules: readonly DataNode[], family: Family): Placed[] {
  const placed = rules.map((rule): Placed => {
    const destinations = addressRange(rule, 'Dest', family);
    return { rule, family, destinations, rivals: [], priority: HIGHEST_PRIORITY };
  });
  const byStart = [...placed.entries()].sort(([, a], [, b]) =>
    Number(a.destinations[0] - b.destinations[0]),
  );
  let open: typeof byStart = [];
  for (const [at, own] of byStart) {
    open = open.filter(([, other]) => other.destinations[1] >= own.destinations[0]);
    for (const [otherAt, other] of open) {
      if (otherAt < at) own.rivals.push(other);
      else other.rivals.push(own);
    }
    open.push([at, own]);
  }
  for (const own of placed) {
    for (const { priority } of own.rivals) own.priority = Math.min(own.priority, priority - 1);
  }
  return placed;
}

/** A packet must meet one match of each list. */
function conditionsOf({ rule, family, destinations }: Placed): string[][] {
  const ports = [
    portMatches('tp_src', portRange(rule, 'Source')),
    portMatches('tp_dst', portRange(rule, 'Dest')),
  ];
  const hasPorts = ports.flat().some(Boolean);
  const given = matchesOn(rule, 'protocol') ? rule.number('mplsFTNProtocol') : undefined;
  const protocols = given === undefined || given === ANY_PROTOCOL ? undefined : [given];
  const usable = hasPorts
    ? PROTOCOLS_WITH_PORTS.filter((each) => protocols?.includes(each) ?? true)
    : protocols;
  return [
    usable?.map((protocol) => `nw_proto=${protocol}`) ?? [''],
    [matchesOn(rule, 'dscp') ? `ip_dscp=${rule.number('mplsFTNDscp') ?? 0}` : ''],
    addressMatches(family.source, addressRange(rule, 'Source', family), family),
    addressMatches(family.destination, destinations, family),
    ...ports,
  ];
}

/** A rule that points at nothing drops what it matches. */
function actionsOf(rule: DataNode, { pipeline }: FlowSet): string[] {
  const pointer = 'mplsFTNActionPointer';
  const tunnel = keysPointedAt(rule, pointer, TUNNELS);
  const [lsp] = keysPointedAt(rule, pointer, CROSS_CONNECTS) ?? [];
  if (tunnel) return ['dec_ttl', pipeline.to('tunnel', ...tunnel)];
  return lsp === undefined ? [] : ['dec_ttl', pipeline.to('lsp', lsp)];
}

function addFlows(placed: Placed, ifIndex: number, flows: FlowSet): void {
  const { rule, family, priority } = placed;
  const conditions = conditionsOf(placed);
  const count = conditions.reduce((product, { length }) => product * length, 1);
  if (count > MOST_FLOWS_OF_A_RULE) {
    const problem = `would take ${count} flows, and ${MOST_FLOWS_OF_A_RULE} is the most; align its ranges with powers of two`;
    flows.refuse(FTN_RULES, rule, problem);
    return;
  }
  const start = family.protocol + (ifIndex === 0 ? '' : `,${REGISTERS.inInterface}=${ifIndex}`);
  const matches = conditions.reduce(
    (all, choices) =>
      all.flatMap((match) => choices.map((more) => (more ? `${match},${more}` : match))),
    [start],
  );
  const [stage, actions] = [
    ifIndex === 0 ? 'ftnOfAll' : 'ftnOfInterface',
    actionsOf(rule, flows),
  ] as const;
  for (const match of matches) flows.add(stage, Math.max(1, priority), match, ...actions);
}

/** All the rules of one interface, or with 0 of every interface. */
export const FTN_FLOWS: FlowSource = {
  table: FTN_MAPS,
  keysOf: ({ keys }) => keys.slice(0, 1),
  build([key = 0], config, flows) {
    const ifIndex = Number(key);
    const [first] = FTN_MAPS.rowsIn(config).startingWith(ifIndex);
    if (first) flows.interfaceIn(FTN_MAPS, first, 'mplsFTNMapIndex');
    const rules = rulesInOrder(ifIndex, config);
    const familyOf = (rule: DataNode) => familyNamed(rule.text('mplsFTNAddrType'));
    const usable = rules.filter((rule) => {
      if (familyOf(rule) || !rule.text('mplsFTNMask')?.includes('Addr')) return true;
      flows.refuse(
        FTN_RULES,
        rule,
        'matches on addresses that are neither ipv4 nor ipv6',
        'mplsFTNAddrType',
      );
      return false;
    });
    for (const family of FAMILIES) {
      const own = usable.filter((rule) => (familyOf(rule) ?? family) === family);
      for (const placed of withPriorities(own, family)) addFlows(placed, ifIndex, flows);
    }
  },
};
