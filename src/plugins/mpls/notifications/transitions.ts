import { setImmediate } from 'node:timers/promises';
import type { Config, DataNode, Transaction } from '../../../device/plugin/api.js';
import type { Link } from '../link.js';
import { CROSS_CONNECT } from '../links.js';
import {
  CROSS_CONNECT_NEEDS,
  TUNNEL_NEEDS,
  type OperStatus,
  type Statuses,
} from '../state/oper-status.js';
import { CROSS_CONNECTS, IN_SEGMENTS, OUT_SEGMENTS, TUNNELS, type Table } from '../tables.js';

/** A row whose operational status a commit changed. A new row comes from no status. */
export interface Transition {
  readonly row: DataNode;
  readonly from: OperStatus | undefined;
  readonly to: OperStatus;
}

type StatusOf = (row: DataNode, config: Config) => OperStatus;

const ROWS_PER_TURN = 1000;

const isSegment = (table: Table) => table === IN_SEGMENTS || table === OUT_SEGMENTS;

/** Gathers the transitions among the rows of one table. */
class Transitions {
  readonly found: Transition[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly table: Table,
    private readonly statusOf: StatusOf,
    private readonly transaction: Transaction,
  ) {}

  /** Looks at the rows that changed, and at those that need a row that did. */
  async gather(needs: readonly Link[]): Promise<Transition[]> {
    const { each } = this.transaction;
    await each(this.table.path, ({ after }) => after && this.consider(after));
    for (const link of needs) {
      await each(link.to.path, ({ before, after }) => {
        const isOut = (row: DataNode | undefined) => row !== undefined && !link.to.inService(row);
        const target = after ?? before;
        // An edited segment may have moved to an interface that is down, or away from one.
        const mayMatter = isOut(before) !== isOut(after) || (before && after && isSegment(link.to));
        if (target && mayMatter) this.considerUsers(link, target);
      });
    }
    return this.found;
  }

  considerUsers(link: Link, target: DataNode): void {
    for (const user of link.usersOf(target, this.transaction.after)) this.consider(user);
  }

  private consider(row: DataNode): void {
    const { before, after } = this.transaction;
    const { keys } = row;
    if (this.seen.has(keys.join())) return;
    this.seen.add(keys.join());
    const was = this.table.rowsIn(before).get(...keys);
    const [from, to] = [was && this.statusOf(was, before), this.statusOf(row, after)];
    if (from !== to) this.found.push({ row, from, to });
  }
}

export function crossConnectTransitions(
  transaction: Transaction,
  statuses: Statuses,
): Promise<Transition[]> {
  return new Transitions(CROSS_CONNECTS, statuses.crossConnect, transaction).gather(
    CROSS_CONNECT_NEEDS,
  );
}

export function tunnelTransitions(
  transaction: Transaction,
  statuses: Statuses,
  crossConnects: readonly Transition[],
): Promise<Transition[]> {
  const transitions = new Transitions(TUNNELS, statuses.tunnel, transaction);
  for (const { row } of crossConnects) transitions.considerUsers(CROSS_CONNECT, row);
  return transitions.gather(TUNNEL_NEEDS);
}

/** The rows whose status differs between two states of the links. Links seldom change, so it scans. */
export async function linkTransitions(
  table: Table,
  config: Config,
  statusesOf: readonly [before: StatusOf, after: StatusOf],
): Promise<Transition[]> {
  const found: Transition[] = [];
  let rows = 0;
  for (const row of table.rowsIn(config)) {
    const [from, to] = [statusesOf[0](row, config), statusesOf[1](row, config)];
    if (from !== to) found.push({ row, from, to });
    if (++rows % ROWS_PER_TURN === 0) await setImmediate();
  }
  return found;
}
