import { setImmediate } from 'node:timers/promises';
import type { Config, DataNode, Transaction } from '../../../device/plugin/api.js';
import * as mib from '../mib-tables.js';
import { FlowSet, type Fault, type FlowSource, type InterfaceUse } from './flow-set.js';
import { FTN_FLOWS } from './ftn-flows.js';
import { HEAD_FLOWS, IN_SEGMENT_FLOWS, OUT_SEGMENT_FLOWS } from './lsp-flows.js';
import { cookieOf, type Pipeline } from './pipeline.js';
import { TUNNEL_FLOWS } from './tunnel-flows.js';
import { VRF_ROUTE_FLOWS } from './vrf-flows.js';

const SOURCES = [
  IN_SEGMENT_FLOWS,
  OUT_SEGMENT_FLOWS,
  HEAD_FLOWS,
  TUNNEL_FLOWS,
  FTN_FLOWS,
  VRF_ROUTE_FLOWS,
];
const ROWS_PER_TURN = 500;
const MOST_INTERFACES_NAMED = 20;

/** What differs between two sets of flows, and what the second newly asks of the switch. */
export class FlowChange {
  readonly added = new Map<string, string>();
  readonly removed = new Set<string>();
  private readonly faults: Fault[] = [];
  readonly uses: InterfaceUse[] = [];

  get isEmpty(): boolean {
    return this.added.size === 0 && this.removed.size === 0;
  }

  /** A fault that was there before is left out, so that it blocks no other change. */
  include(before: FlowSet, after: FlowSet): this {
    for (const [key, actions] of after.flows) {
      if (before.flows.get(key) !== actions) this.added.set(key, actions);
    }
    for (const key of before.flows.keys()) if (!after.flows.has(key)) this.removed.add(key);
    const known = new Set(before.faults.map(({ message }) => message));
    for (const fault of after.faults) if (!known.has(fault.message)) this.faults.push(fault);
    const name = ({ ifIndex, leaf }: InterfaceUse) => `${leaf} ${ifIndex}`;
    const used = new Set(before.uses.map(name));
    for (const use of after.uses) if (!used.has(name(use))) this.uses.push(use);
    return this;
  }

  /** Its faults on a switch that has just these interfaces. */
  faultsWith(interfaces: readonly { readonly ifIndex: number }[]): Fault[] {
    const known = interfaces.map(({ ifIndex }) => ifIndex).sort((a, b) => a - b);
    const choices = known.slice(0, MOST_INTERFACES_NAMED).join(', ') || 'none';
    const missing = this.uses
      .filter(({ ifIndex }) => !known.includes(ifIndex))
      .map(({ ifIndex, table, row, leaf }) => ({
        message: `${table.describe(row)} uses interface ${ifIndex}, which the switch does not have; its interfaces are ${choices}`,
        at: row,
        leaf,
      }));
    return [...this.faults, ...missing];
  }

  /** As `ovs-ofctl add-flows` reads them. Deletions are first, as a key may pass to another row. */
  *commands(): Iterable<string> {
    for (const key of this.removed) {
      if (!this.added.has(key)) yield `delete_strict ${key},cookie=${cookieOf(key)}/-1`;
    }
    for (const [key, actions] of this.added)
      yield `add ${key},cookie=${cookieOf(key)},actions=${actions}`;
  }
}

/** Compares the flows of each thing once, however many of its rows are touched. */
class Comparer {
  readonly change = new FlowChange();
  private readonly seen = new Set<string>();

  constructor(
    private readonly pipeline: Pipeline,
    private readonly before: Config | undefined,
    private readonly after: Config,
  ) {}

  compare(source: FlowSource, row: DataNode | undefined): void {
    const keys = row && source.keysOf(row);
    const name = `${SOURCES.indexOf(source)} ${keys?.join(' ') ?? ''}`;
    if (!keys || this.seen.has(name)) return;
    this.seen.add(name);
    const [was, is] = [new FlowSet(this.pipeline), new FlowSet(this.pipeline)];
    if (this.before) source.build(keys, this.before, was);
    source.build(keys, this.after, is);
    this.change.include(was, is);
  }

  compareAll(source: FlowSource): void {
    for (const row of source.table.rowsIn(this.after)) this.compare(source, row);
  }

  /** A cross-connect's actions are in the flow of its in-segment, or else in that of its LSP. */
  compareCrossConnects(rows: Iterable<DataNode>): void {
    for (const row of rows) {
      this.compare(HEAD_FLOWS, row);
      this.compare(IN_SEGMENT_FLOWS, mib.IN_SEGMENTS.rowsIn(this.after).get(row.keys[1] ?? ''));
    }
  }
}

/** The flows that a transaction's rows change. It costs the change, but one FTN rule costs them all. */
export async function changeOf(transaction: Transaction, pipeline: Pipeline): Promise<FlowChange> {
  const { before, after } = transaction;
  const comparer = new Comparer(pipeline, before, after);
  const eachRow = (table: mib.Table, visit: (row: DataNode) => void) =>
    transaction.each(table.path, (change) => {
      const row = change.after ?? change.before;
      if (row) visit(row);
    });
  for (const source of SOURCES) await eachRow(source.table, (row) => comparer.compare(source, row));
  await eachRow(mib.CROSS_CONNECTS, (row) => comparer.compareCrossConnects([row]));
  for (const [table, users] of [
    [mib.OUT_SEGMENTS, mib.BY_OUT_SEGMENT],
    [mib.LABEL_STACKS, mib.BY_LABEL_STACK],
  ] as const) {
    await eachRow(table, ({ keys }) =>
      comparer.compareCrossConnects(after.index(users).find(keys[0] ?? '')),
    );
  }
  const rebuilt = new Set<FlowSource>();
  await eachRow(mib.FTN_RULES, () => rebuilt.add(FTN_FLOWS));
  for (const table of [mib.HOPS, mib.RESOURCES]) {
    await transaction.each(table.path, (change) => {
      const isOut = (row: DataNode | undefined) => row !== undefined && !table.inService(row);
      if (isOut(change.before) !== isOut(change.after)) rebuilt.add(TUNNEL_FLOWS);
    });
  }
  for (const source of rebuilt) comparer.compareAll(source);
  return comparer.change;
}

/** The flows of all the rows of a configuration. */
export async function flowsOf(config: Config, pipeline: Pipeline): Promise<FlowChange> {
  const comparer = new Comparer(pipeline, undefined, config);
  let rows = 0;
  for (const source of SOURCES) {
    for (const row of source.table.rowsIn(config)) {
      comparer.compare(source, row);
      if (++rows % ROWS_PER_TURN === 0) await setImmediate();
    }
  }
  return comparer.change;
}
