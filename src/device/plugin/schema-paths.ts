import { interned, memo, quoted, suggestion } from '../../base/index.js';
import { defaultsOf } from '../../data/index.js';
import type {
  BranchSchema,
  DataSchema,
  LeafSchema,
  NotificationSchema,
  OperationSchema,
  Schema,
} from '../../models/yang/index.js';

export type NamedNode = DataSchema | OperationSchema | NotificationSchema;
type Kind = NamedNode['kind'];
export type NodeOf<K extends Kind> = NamedNode & { readonly kind: K };

/** The way from a node to one of its descendants. */
export interface Route<Target extends NamedNode = NamedNode> {
  /** The containers and lists between the two. */
  readonly through: readonly NodeOf<'container' | 'list'>[];
  readonly crossesList: boolean;
  readonly target: Target;
}

export const DATA_KINDS = ['container', 'list', 'leaf', 'leaf-list', 'anydata', 'anyxml'] as const;

/** The routes found so far, shared by all plug-ins and devices of a schema. */
const routes = new WeakMap<BranchSchema, Map<string, Route>>();

/** A leaf that is read straight from its parent, since no `choice` or `when` decides its default. */
export interface OwnLeaf {
  readonly schema: LeafSchema;
  readonly slot: number;
  readonly default: string | undefined;
}

const ownLeaves = new WeakMap<BranchSchema, ReadonlyMap<string, OwnLeaf>>();

function ownLeavesOf(parent: BranchSchema): ReadonlyMap<string, OwnLeaf> {
  const leaves = new Map<string, OwnLeaf>();
  for (const schema of parent.children) {
    if (schema.kind !== 'leaf' || schema.within.length > 0 || schema.when.length > 0) continue;
    const leaf = { schema, slot: schema.slot, default: defaultsOf(schema)[0] };
    leaves.set(interned(`${schema.module.name}:${schema.name}`), leaf);
    if (schema.module.name === moduleOf(parent)) leaves.set(interned(schema.name), leaf);
  }
  return leaves;
}

/** Turns the paths that one plug-in writes into schema nodes. */
export class SchemaPaths {
  /** By path, the nodes from which it leads to nothing in an optional module. */
  private readonly absent = new Map<string, Set<BranchSchema>>();
  private last: { parent: BranchSchema; leaves: ReadonlyMap<string, OwnLeaf> } | undefined;

  constructor(
    private readonly schema: Schema,
    readonly optionalModules: readonly string[] = [],
  ) {}

  /** Undefined for a node that an optional module lacks. Throws for any other unknown one. */
  route<K extends Kind>(
    path: string,
    kinds: readonly K[],
    from: BranchSchema = this.schema.root,
  ): Route<NodeOf<K>> | undefined {
    const route = routes.get(from)?.get(path) ?? this.resolve(path, from);
    const kind = route?.target.kind;
    if (kind && kind !== kinds[0] && !(kinds as readonly Kind[]).includes(kind)) {
      throw new Error(`${path} is of kind ${kind}; expected ${kinds.join(' or ')}`);
    }
    return route as Route<NodeOf<K>> | undefined;
  }

  /** The short cut for most reads, which come one after another from the rows of one list. */
  ownLeaf(name: string, parent: BranchSchema): OwnLeaf | undefined {
    if (this.last?.parent !== parent)
      this.last = { parent, leaves: memo(ownLeaves, parent, ownLeavesOf) };
    return this.last.leaves.get(name);
  }

  exists(path: string): boolean {
    return 'target' in walk(path, this.schema.root);
  }

  private resolve(path: string, from: BranchSchema): Route | undefined {
    if (this.absent.get(path)?.has(from)) return undefined;
    if (typeof path !== 'string') throw new Error(`a path is a string, not ${typeof path}`);
    if (path.startsWith('/') && from.kind !== 'root') {
      throw new Error(`${path} is absolute; read it from the configuration, not from a node in it`);
    }
    const found = walk(path, from);
    if ('target' in found) {
      memo(routes, from, () => new Map<string, Route>()).set(path, found);
      return found;
    }
    const { module, name, parent } = found;
    if (module !== undefined && this.optionalModules.includes(module)) {
      this.absent.set(path, (this.absent.get(path) ?? new Set<BranchSchema>()).add(from));
      return undefined;
    }
    if (module !== undefined && !this.schema.moduleNamed.get(module)?.implemented) {
      throw new Error(
        `${path}: module ${quoted(module)} is not served; load it, or list it in optionalModules`,
      );
    }
    throw new Error(`${path}: there is no node ${quoted(name)}${hint(name, parent)}`);
  }
}

interface Miss {
  readonly module: string | undefined;
  readonly name: string;
  readonly parent: BranchSchema | undefined;
}

function walk(path: string, from: BranchSchema): Route | Miss {
  const steps: NamedNode[] = [];
  let parent: BranchSchema | undefined = from;
  let module = moduleOf(from);
  for (const step of path.replace(/^\//, '').split('/')) {
    const name = step.slice(step.indexOf(':') + 1);
    if (name !== step) module = step.slice(0, step.indexOf(':'));
    const node: NamedNode | undefined = nodesIn(parent, name).find((n) => n.module.name === module);
    if (!node) return { module, name, parent };
    steps.push(node);
    parent = node.kind === 'container' || node.kind === 'list' ? node : undefined;
  }
  const target = steps.pop() as NamedNode;
  const through = steps as NodeOf<'container' | 'list'>[];
  return { through, target, crossesList: through.some((step) => step.kind === 'list') };
}

function moduleOf(schema: BranchSchema): string | undefined {
  if (schema.kind === 'root') return undefined;
  return ('operation' in schema ? schema.operation : schema).module.name;
}

function nodesIn(parent: BranchSchema | undefined, name: string): readonly NamedNode[] {
  const data = parent?.childrenNamed.get(name) ?? [];
  return [...data, ...operationsIn(parent).filter((node) => node.name === name)];
}

function operationsIn(parent: BranchSchema | undefined): readonly NamedNode[] {
  return parent && 'operations' in parent ? [...parent.operations, ...parent.notifications] : [];
}

function hint(name: string, parent: BranchSchema | undefined): string {
  const [namesake] = nodesIn(parent, name);
  if (namesake) return `; write it as ${namesake.module.name}:${name}`;
  if (name.includes('[')) return '; a path has no keys, so use list(path).get(...keys)';
  const names = [...(parent?.children ?? []), ...operationsIn(parent)].map((node) => node.name);
  return suggestion(name, names);
}
