import type { Config, DataNode, Transaction } from '../../../device/plugin/api.js';
import type { Link } from '../link.js';
import { CROSS_CONNECT } from '../links.js';
import {
  CROSS_CONNECT_NEEDS,
  crossConnectStatus,
  TUNNEL_NEEDS,
  tunnelStatus,
  type OperStatus,
} from '../state/oper-status.js';
import { CROSS_CONNECTS, TUNNELS, type Table } from '../tables.js';

/** A row whose operational status a commit changed. A new row comes from no status. */
export interface Transition {
  readonly row: DataNode;
  readonly from: OperStatus | undefined;
  readonly to: OperStatus;
}

/** Gathers the transitions among the rows of one table. */
class Transitions {
  readonly found: Transition[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly table: Table,
    private readonly statusOf: (row: DataNode, config: Config) => OperStatus,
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
        if (target && isOut(before) !== isOut(after)) this.considerUsers(link, target);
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

export function crossConnectTransitions(transaction: Transaction): Promise<Transition[]> {
  return new Transitions(CROSS_CONNECTS, crossConnectStatus, transaction).gather(
    CROSS_CONNECT_NEEDS,
  );
}

export function tunnelTransitions(
  transaction: Transaction,
  crossConnects: readonly Transition[],
): Promise<Transition[]> {
  const transitions = new Transitions(TUNNELS, tunnelStatus, transaction);
  for (const { row } of crossConnects) transitions.considerUsers(CROSS_CONNECT, row);
  return transitions.gather(TUNNEL_NEEDS);
}
