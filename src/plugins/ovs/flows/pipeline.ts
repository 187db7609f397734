// The OpenFlow tables that a packet passes, and what one tells the next. docs/forwarding.md has a
// picture. Rows name each other through ids in registers, so a row's flows seldom depend on another.
import { createHash } from 'node:crypto';
import type { Value } from '../../../device/plugin/api.js';
import type { OvsSettings } from '../ovs-settings.js';
import { formatAddress, parseAddress } from './addresses.js';

const STAGES = [
  'label',
  'pop',
  'popped',
  'hosts',
  'ftnOfInterface',
  'ftnOfAll',
  'vrf',
  'tunnel',
  'lsp',
  'outSegment',
  'neighbor',
  'output',
] as const;

/** `entry` is table 0, which the bridge's other flows share. */
export type Stage = (typeof STAGES)[number] | 'entry';

export const REGISTERS = {
  inInterface: 'reg0',
  ttl: 'reg1[0..7]',
  outInterface: 'reg2',
  /** 1 if the payload under the last label is known to be IPv6. */
  isIpv6: 'reg3',
  /** The id of the VRF, tunnel, LSP or out-segment that the next table looks up. */
  target: 'xreg2',
  /** Takes what is read only for the sake of reading it. */
  unused: 'reg6',
  /** 1 once a packet has been handed back to the bridge's other flows. */
  handedBack: 'reg15',
} as const;

/** Open vSwitch drops a packet that would get more. */
export const MOST_LABELS = 3;
export const LARGEST_LABEL = 2 ** 20 - 1;
export const PUSH = 'push_mpls:0x8847';
export const POP_TO_LABEL = 'pop_mpls:0x8847';

/** The upper 16 bits of each cookie of ours: "LS". */
const COOKIE_TAG = '4c53';
export const OUR_COOKIES = `cookie=0x${COOKIE_TAG}000000000000/0xffff000000000000`;

const digest = (text: string, digits: number) =>
  createHash('sha256').update(text).digest('hex').slice(0, digits);

/** A row's number in a register. A hash needs no state, and is the same after a restart. */
export const idOf = (...keys: readonly Value[]): string => `0x${digest(keys.join(' '), 16)}`;

/** A flow is known by its table, priority and match: its key. */
export const cookieOf = (key: string): string => `0x${COOKIE_TAG}${digest(key, 12)}`;

export const set = (field: string, value: Value): string => `set_field:${String(value)}->${field}`;

/** One bridge's table numbers and neighbours. */
export class Pipeline {
  readonly entryPriority: number;
  private readonly firstTable: number;
  private readonly neighbors = new Map<number, ReadonlyMap<string, string>>();

  constructor({ firstTable = 100, priority = 100, interfaces = [] }: OvsSettings) {
    [this.firstTable, this.entryPriority] = [firstTable, priority];
    for (const { ifIndex, neighbors = {} } of interfaces) {
      const known = Object.entries(neighbors).map(
        ([address, mac]) => [formatAddress(parseAddress(address)), mac] as const,
      );
      this.neighbors.set(ifIndex, new Map(known));
    }
  }

  tableOf(stage: Stage): number {
    return stage === 'entry' ? 0 : this.firstTable + STAGES.indexOf(stage);
  }

  keyOf(stage: Stage, priority: number, match: string): string {
    return `table=${this.tableOf(stage)},priority=${priority}${match && `,${match}`}`;
  }

  /** The action that goes on in `stage`, looking up the row with these keys if any are given. */
  to(stage: Stage, ...keys: readonly Value[]): string {
    const resubmit = `resubmit(,${this.tableOf(stage)})`;
    return keys.length > 0 ? `${set(REGISTERS.target, idOf(...keys))},${resubmit}` : resubmit;
  }

  /** MAC addresses by IP address. */
  neighborsOn(ifIndex: number): ReadonlyMap<string, string> {
    return this.neighbors.get(ifIndex) ?? new Map<string, string>();
  }

  /** The actions that send a packet to a next hop, or else to whoever has its destination. */
  send(ifIndex: number, nextHop?: Buffer): string {
    const mac = nextHop?.length ? this.neighborsOn(ifIndex).get(formatAddress(nextHop)) : undefined;
    const address = mac === undefined ? this.to('neighbor') : set('eth_dst', mac);
    return [set(REGISTERS.outInterface, ifIndex), address, this.to('output')].join(',');
  }
}
