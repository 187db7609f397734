import type { Paced } from '../../base/index.js';
import type { DataSchema, Schema } from '../../models/yang/index.js';
import { entryKey } from '../nodes.js';
import { isKeyless } from '../structure/entry-key.js';
import type { List } from '../tree.js';
import type { Budget } from './budget.js';
import { numberToText } from './conversions.js';
import { slotAt, valueOf, type Column, type DataNode } from './data-node.js';
import { evaluate, type Context, type Finder, type Plan, type Tree, type Value } from './plan.js';
import { repeats } from './schema-nodes.js';
import type { Spelling } from './typed-values.js';

/** A column that must hold the value of a plan, or one of its values. */
export interface Binding {
  readonly column: Column;
  readonly plan: Plan;
  readonly spelling: Spelling;
}

/** The entries of one list or leaf-list that some bindings leave. */
export class LookUp {
  private readonly byKey: boolean;
  private readonly bindings: readonly Binding[];
  private readonly columns: readonly Column[];

  constructor(
    private readonly schema: DataSchema,
    bindings: readonly Binding[],
  ) {
    const keys: readonly DataSchema[] = schema.kind === 'list' ? schema.keys : [schema];
    const ofKeys = keys.flatMap((key) => bindings.find(({ column }) => column === key) ?? []);
    this.byKey = keys.length > 0 && ofKeys.length === keys.length;
    this.bindings = this.byKey ? ofKeys : bindings;
    this.columns = this.bindings.map(({ column }) => column);
  }

  isUsable(parent: DataNode, { indexes }: Tree): boolean {
    if (this.byKey) return true;
    const { schema } = this;
    if (!indexes || schema.kind !== 'list' || isKeyless(schema) || this.columns.length === 0)
      return false;
    const list = slotAt(parent, schema) as List | undefined;
    return list !== undefined && indexes.covers(list);
  }

  /** The key of the only entry that can match, if that is quickly known. */
  quickKey(context: Context): string | undefined {
    const values = this.byKey ? quickTuple(this.bindings, context) : undefined;
    return values && this.keyFor(values);
  }

  /** The entries that may match, in no particular order. */
  *entries(parent: DataNode, context: Context): Paced<Iterable<DataNode>> {
    const { schema } = this;
    const { tree } = context;
    const tuples = yield* tuplesFor(this.bindings, context);
    const keysFor =
      this.byKey || !tree.indexes || schema.kind !== 'list'
        ? (values: readonly string[]) => [this.keyFor(values)]
        : yield* tree.indexes.finder(parent, schema, this.columns);
    return entriesFound(parent, schema, tuples, keysFor, tree);
  }

  private keyFor(values: readonly string[]): string {
    return repeats(this.schema) ? entryKey(this.schema, values) : '';
  }
}

export function* entriesFound(
  parent: DataNode,
  schema: DataSchema,
  tuples: readonly (readonly string[])[],
  keysFor: Finder,
  tree: Tree,
): Iterable<DataNode> {
  for (const values of tuples) {
    for (const key of keysFor(values)) {
      const entry = tree.child(parent, schema, key);
      if (entry) yield entry;
    }
  }
}

/** The stored values that satisfy `bindings`, if each has just one and it is quickly known. */
export function quickTuple(bindings: readonly Binding[], context: Context): string[] | undefined {
  const values = [];
  for (const binding of bindings) {
    const value = binding.plan.quick(context);
    const wanted = value === undefined ? [] : wantedBy(binding, value, context.tree.schema);
    if (wanted[0] === undefined || wanted.length > 1) return undefined;
    values.push(wanted[0]);
  }
  return values;
}

/** Every combination of stored values that satisfies `bindings`. */
export function* tuplesFor(bindings: readonly Binding[], context: Context): Paced<string[][]> {
  const choices = [];
  for (const binding of bindings) {
    choices.push(wantedBy(binding, yield* evaluate(binding.plan, context), context.tree.schema));
  }
  return combinations(choices, context.tree.budget);
}

export function combinations(choices: readonly (readonly string[])[], budget?: Budget): string[][] {
  let tuples: string[][] = [[]];
  for (const values of choices) {
    const [only] = values;
    if (only !== undefined && values.length === 1) {
      for (const tuple of tuples) tuple.push(only);
    } else {
      budget?.spendAtOnce(tuples.length * values.length);
      tuples = tuples.flatMap((tuple) => values.map((value) => [...tuple, value]));
    }
  }
  return tuples;
}

function wantedBy({ column, spelling }: Binding, value: Value, schema: Schema): string[] {
  if (typeof value === 'object') {
    return value.length > 1 ? [...new Set(value.map(valueOf))] : value.map(valueOf);
  }
  if (typeof value === 'number') return Number.isInteger(value) ? [numberToText(value)] : [];
  return [spelling.canonical(String(value), column, schema)];
}
