import { entryKey } from '../../../data/index.js';
import {
  decodeIndex,
  formatOid,
  oidMapOf,
  type MibObject,
  type Oid,
} from '../../../models/mib/index.js';
import type { DataSchema, Schema } from '../../../models/yang/index.js';
import { OidNames } from '../walk/oid-names.js';
import type { Loss, Reading } from '../walk/reading.js';
import type { Findings, Outcome } from './findings.js';
import type { Row, RowSet } from './rows.js';
import { salvage } from './salvage.js';

type Note = (outcome: Outcome, loss: Loss) => void;

function keysOf({ table }: MibObject, suffix: Oid): string[] | undefined {
  if (table) return decodeIndex(table.index, suffix);
  return formatOid(suffix) === '0' ? [] : undefined;
}

/** Sorts instances into rows, and notes each that does not fit. */
export class RowCollector {
  readonly sets = new Map<DataSchema, RowSet>();
  read = 0;
  kept = 0;
  private readonly names: OidNames;

  constructor(
    private readonly schema: Schema,
    private readonly findings: Findings,
  ) {
    this.names = new OidNames(schema);
  }

  add(reading: Reading): void {
    if ('oid' in reading || reading.isInstance) this.read++;
    if ('loss' in reading) {
      this.findings.add('dropped', reading.subject, reading.loss, reading.line);
      return;
    }
    const object = oidMapOf(this.schema).objectAt(reading.oid);
    if (object) this.addInstance(object, reading);
    else this.addUncovered(reading.oid);
  }

  private addInstance(
    object: MibObject,
    { oid, value, line }: Extract<Reading, { oid: Oid }>,
  ): void {
    const note: Note = (outcome, loss) => this.findings.add(outcome, object.leaf.name, loss, line);
    const suffix = oid.slice(object.oid.length);
    const keys = keysOf(object, suffix);
    if (!keys) {
      note('dropped', { problem: 'the index does not fit the MIB', example: formatOid(suffix) });
      return;
    }
    const { canonical, loss } =
      'problem' in value ? { canonical: undefined, loss: value } : salvage(value, object.codec);
    if (loss) note(canonical === undefined ? 'dropped' : 'mended', loss);
    if (canonical !== undefined) this.put(object, this.rowOf(object, keys), canonical, note);
  }

  private addUncovered(oid: Oid): void {
    const { name, length } = this.names.nearest(oid);
    const subtree = oid.slice(0, length + 1);
    const label = name && ` ${[name, ...subtree.slice(length)].join('.')}`;
    this.findings.add('uncovered', formatOid(subtree) + label, { problem: '' });
  }

  private put({ leaf }: MibObject, row: Row, canonical: string, note: Note): void {
    const earlier = (row.values[leaf.slot] ??= canonical);
    row.isConfigured ||= leaf.config;
    if (earlier === canonical) this.kept++;
    else {
      const problem = leaf.isKey
        ? "the value differs from the row's index"
        : 'the instance came again with another value';
      note('dropped', { problem, example: canonical });
    }
  }

  private rowOf({ table, leaf, containers }: MibObject, keys: readonly string[]): Row {
    const node = table?.list ?? leaf;
    const set = this.sets.get(node) ?? { node, containers, rows: new Map<string, Row>() };
    const key = table ? entryKey(table.list, keys) : '';
    const row = set.rows.get(key) ?? { keys, values: [...keys], isConfigured: false };
    this.sets.set(node, set);
    set.rows.set(key, row);
    return row;
  }
}
