import type { Config, DataNode, Value } from '../../../device/plugin/api.js';
import type { Table } from '../mib-tables.js';
import type { Pipeline, Stage } from './pipeline.js';

/** Something in a row that the switch cannot do. */
export interface Fault {
  readonly message: string;
  readonly at: DataNode;
  readonly leaf?: string;
}

/** A row's use of an interface, which the bridge must have. */
export interface InterfaceUse {
  readonly ifIndex: number;
  readonly table: Table;
  readonly row: DataNode;
  readonly leaf: string;
}

/** The flows that some rows make, with what is wrong with those rows. */
export class FlowSet {
  /** Actions by key. */
  readonly flows = new Map<string, string>();
  readonly faults: Fault[] = [];
  readonly uses: InterfaceUse[] = [];

  constructor(readonly pipeline: Pipeline) {}

  /** Without actions, the flow drops. */
  add(stage: Stage, priority: number, match: string, ...actions: readonly string[]): void {
    const key = this.pipeline.keyOf(stage, priority, match);
    this.flows.set(key, actions.filter(Boolean).join(',') || 'drop');
  }

  refuse(table: Table, row: DataNode, problem: string, leaf?: string): void {
    this.faults.push({
      message: `${table.describe(row)} ${problem}`,
      at: row,
      ...(leaf && { leaf }),
    });
  }

  /** The ifIndex in a leaf, or 0. */
  interfaceIn(table: Table, row: DataNode, leaf: string): number {
    const ifIndex = row.number(leaf) ?? 0;
    if (ifIndex !== 0) this.uses.push({ ifIndex, table, row, leaf });
    return ifIndex;
  }
}

/** A kind of thing whose flows are made together, such as an in-segment with its cross-connects. */
export interface FlowSource {
  /** The table that has a row for each of them, and the keys of the one that a row belongs to. */
  readonly table: Table;
  readonly keysOf: (row: DataNode) => readonly Value[] | undefined;
  readonly build: (keys: readonly Value[], config: Config, set: FlowSet) => void;
}
