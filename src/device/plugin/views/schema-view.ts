import { inspect } from 'node:util';
import { memo } from '../../../base/index.js';
import {
  derivesFrom,
  extensionOf,
  schemaPath,
  type BranchSchema,
  type DataSchema,
  type YangType,
} from '../../../models/yang/index.js';
import type { LeafType, SchemaNode } from '../api.js';

const views = new WeakMap<DataSchema, SchemaNode>();
const childViews = new WeakMap<BranchSchema, readonly SchemaNode[]>();

export const schemaViewOf = (node: DataSchema): SchemaNode =>
  memo(views, node, () => new SchemaView(node));

export const childViewsOf = (parent: BranchSchema): readonly SchemaNode[] =>
  memo(childViews, parent, () => parent.children.map(schemaViewOf));

function typeView(type: YangType): LeafType {
  const limit = type.kind === 'integer' ? type.range : 'length' in type ? type.length : undefined;
  return {
    kind: type.kind,
    bounds: limit?.intervals ?? [],
    target: type.kind === 'leafref' ? schemaViewOf(type.target) : undefined,
    derivesFrom: (module, typedef) => derivesFrom(type, module, typedef),
  };
}

/** Nothing is worked out before it is read, since a maker's models have a great many nodes. */
class SchemaView implements SchemaNode {
  readonly #node: DataSchema;
  #path: string | undefined;

  constructor(node: DataSchema) {
    this.#node = node;
  }

  get kind() {
    return this.#node.kind;
  }

  get name() {
    return this.#node.name;
  }

  get module() {
    return this.#node.module.name;
  }

  get imports() {
    return this.#node.module.imports;
  }

  get path() {
    return (this.#path ??= schemaPath(this.#node));
  }

  get isConfig() {
    return this.#node.config;
  }

  get parent() {
    const { parent } = this.#node;
    return parent.kind === 'container' || parent.kind === 'list' ? schemaViewOf(parent) : undefined;
  }

  get children() {
    return 'children' in this.#node ? childViewsOf(this.#node) : [];
  }

  get keys() {
    return this.#node.kind === 'list' ? this.#node.keys.map(schemaViewOf) : [];
  }

  get type() {
    return 'type' in this.#node ? typeView(this.#node.type) : undefined;
  }

  get default() {
    return this.#node.kind === 'leaf' ? this.#node.default : undefined;
  }

  extension(module: string, name: string) {
    const use = extensionOf(this.#node, module, name);
    return use && (use.argument ?? '');
  }

  [inspect.custom](): string {
    return `${this.kind} ${this.path}`;
  }
}
