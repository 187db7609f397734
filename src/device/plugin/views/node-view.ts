import { inspect } from 'node:util';
import {
  branchOf,
  casesAreInUse,
  defaultsOf,
  formatPath,
  keysOf,
  leafListOf,
  listOf,
  nodeAt,
  type Branch,
  type Path,
} from '../../../data/index.js';
import { branchToJson } from '../../../codec/index.js';
import { oidMapOf, parseOid, readableValue } from '../../../models/mib/index.js';
import type { DataSchema, LeafSchema, Schema } from '../../../models/yang/index.js';
import type { DataNode, JsonObject, PointedRow, Rows, Value } from '../api.js';
import { DATA_KINDS, type NodeOf, type Route, type SchemaPaths } from '../schema-paths.js';
import type { Conditions } from './conditions.js';
import { NO_ROWS, RowsView } from './rows-view.js';
import { schemaViewOf } from './schema-view.js';
import { asBytes, asNumber, asOctets, asText, typedValue } from './typed-value.js';

/** What all the views of one tree share. */
export interface Scope {
  readonly schema: Schema;
  readonly paths: SchemaPaths;
  /** Without them, the defaults that have a `when` do not apply. */
  readonly conditions?: Conditions;
}

const LEAF = ['leaf'] as const;
const LIST = ['list'] as const;
const CONTAINER = ['container'] as const;

export class NodeView implements DataNode {
  readonly #scope: Scope;

  constructor(
    scope: Scope,
    readonly branch: Branch,
    readonly parent: NodeView | undefined,
  ) {
    this.#scope = scope;
  }

  get location(): Path {
    const { schema } = this.branch;
    const above = this.parent?.location ?? [];
    if (schema.kind === 'list') return [...above, { schema, keys: keysOf(this.branch) }];
    return schema.kind === 'container' ? [...above, { schema }] : above;
  }

  get path(): string {
    return formatPath(this.location);
  }

  get keys(): readonly Value[] {
    const { schema, slots } = this.branch;
    const leaves = schema.kind === 'list' ? schema.keys : [];
    return leaves.map((leaf) => typedValue(leaf, slots[leaf.slot] as string));
  }

  get readableKeys(): readonly string[] {
    const { schema, slots } = this.branch;
    const leaves = schema.kind === 'list' ? schema.keys : [];
    return leaves.map((leaf) => readableValue(leaf, slots[leaf.slot] as string));
  }

  get(leaf: string): Value | undefined {
    return this.read(leaf, typedValue);
  }

  text(leaf: string): string | undefined {
    return this.read(leaf, asText);
  }

  number(leaf: string): number | undefined {
    return this.read(leaf, asNumber);
  }

  bytes(leaf: string): Buffer | undefined {
    return this.read(leaf, asBytes);
  }

  readable(leaf: string): string | undefined {
    return this.read(leaf, (schema, text) => readableValue(schema, text, this.#scope.schema));
  }

  octets(leaf: string): Buffer | undefined {
    return this.read(leaf, asOctets);
  }

  pointsTo(leaf: string): PointedRow | undefined {
    const pointer = this.text(leaf);
    const oid = pointer === undefined || pointer === '0.0' ? undefined : parseOid(pointer);
    const row = oid && oidMapOf(this.#scope.schema).rowAt(oid);
    if (!row) return undefined;
    const [{ list }, { keys }] = [row.table, row];
    return {
      list: schemaViewOf(list),
      keys,
      get readableKeys() {
        return keys ? list.keys.map((leaf, at) => readableValue(leaf, keys[at] ?? '')) : [];
      },
    };
  }

  has(path: string): boolean {
    const route = this.route(path, DATA_KINDS);
    return route !== undefined && this.holder(route)?.branch.slots[route.target.slot] !== undefined;
  }

  values(leafList: string): readonly Value[] {
    const route = this.route(leafList, ['leaf-list']);
    const holder = route && this.holder(route);
    if (!route || !holder) return [];
    const { target } = route;
    const values = leafListOf(holder.branch, target)?.values() ?? holder.defaultsOf(target);
    return Array.from(values, (value) => typedValue(target, value));
  }

  container(path: string): NodeView | undefined {
    const route = this.route(path, CONTAINER);
    return route && this.holder(route)?.child(route.target);
  }

  list(path: string): Rows {
    const route = this.route(path, LIST);
    const holder = route && this.holder(route);
    const entries = route && listOf(holder?.branch, route.target);
    return holder && entries
      ? new RowsView(this.#scope.schema, route.target, entries, (entry) => holder.below(entry))
      : NO_ROWS;
  }

  toJSON(): JsonObject {
    return branchToJson(this.branch);
  }

  /** Without it, `console.log` of a node would print the whole schema. */
  [inspect.custom](): unknown {
    return { [this.path]: this.toJSON() };
  }

  /** The view of a container or list entry straight below this node. */
  below(branch: Branch): NodeView {
    return new NodeView(this.#scope, branch, this);
  }

  /** The container or list entry at `path`, which starts here. */
  descend(path: Path): NodeView | undefined {
    return path.reduce<NodeView | undefined>((view, step) => {
      if (step.schema.kind === 'container') return view?.child(step.schema);
      const entry = view && (nodeAt(view.branch, [step]) as Branch | undefined);
      return entry && view.below(entry);
    }, this);
  }

  private child(schema: NodeOf<'container' | 'list'>): NodeView | undefined {
    const stored = this.branch.slots[schema.slot] as Branch | undefined;
    if (stored) return this.below(stored);
    const isImplicit = schema.kind === 'container' && !schema.presence && this.allows(schema);
    return isImplicit ? this.below(branchOf(schema, [])) : undefined;
  }

  private route<K extends DataSchema['kind']>(path: string, kinds: readonly K[]) {
    const route = this.#scope.paths.route(path, kinds, this.branch.schema);
    if (!route?.crossesList) return route;
    throw new Error(`${path} leads through a list; pick its entry first, with list(path).get(key)`);
  }

  private holder({ through }: Route): NodeView | undefined {
    if (through.length === 0) return this;
    return through.reduce<NodeView | undefined>((view, step) => view?.child(step), this);
  }

  private read<T>(path: string, convert: (leaf: LeafSchema, text: string) => T): T | undefined {
    const own = this.#scope.paths.ownLeaf(path, this.branch.schema);
    if (own) {
      const text = (this.branch.slots[own.slot] as string | undefined) ?? own.default;
      return text === undefined ? undefined : convert(own.schema, text);
    }
    const route = this.route(path, LEAF);
    const holder = route && this.holder(route);
    if (!route || !holder) return undefined;
    const { target } = route;
    const stored = holder.branch.slots[target.slot] as string | undefined;
    const text = stored ?? holder.defaultsOf(target)[0];
    return text === undefined ? undefined : convert(target, text);
  }

  private defaultsOf(schema: DataSchema): readonly string[] {
    const defaults = defaultsOf(schema);
    return defaults.length === 0 || this.allows(schema) ? defaults : [];
  }

  /** Whether no `choice` or `when` rules out a child that is not stored. */
  private allows(schema: DataSchema): boolean {
    if (!casesAreInUse(schema.within, this.branch)) return false;
    return schema.when.length === 0 || (this.#scope.conditions?.(this, schema) ?? false);
  }
}
