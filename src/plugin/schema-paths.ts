import { quoted } from '../text/printable.js';
import { suggestion } from '../text/suggest.js';
import type {
  BranchSchema,
  DataSchema,
  NotificationSchema,
  OperationSchema,
  Schema,
} from '../yang/schema.js';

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

/** Turns the paths that one plug-in writes into schema nodes. */
export class SchemaPaths {
  private readonly known = new Map<BranchSchema, Map<string, Route | null>>();

  constructor(
    private readonly schema: Schema,
    private readonly optionalModules: readonly string[] = [],
  ) {}

  /** Undefined for a node that an optional module lacks. Throws for any other unknown one. */
  route<K extends Kind>(
    path: string,
    kinds: readonly K[],
    from: BranchSchema = this.schema.root,
  ): Route<NodeOf<K>> | undefined {
    let routes = this.known.get(from);
    if (!routes) this.known.set(from, (routes = new Map<string, Route | null>()));
    let route = routes.get(path);
    if (route === undefined) routes.set(path, (route = this.resolve(path, from)));
    if (route && !(kinds as readonly Kind[]).includes(route.target.kind)) {
      throw new Error(`${path} is of kind ${route.target.kind}; expected ${kinds.join(' or ')}`);
    }
    return (route ?? undefined) as Route<NodeOf<K>> | undefined;
  }

  exists(path: string): boolean {
    return 'target' in walk(path, this.schema.root);
  }

  private resolve(path: string, from: BranchSchema): Route | null {
    if (typeof path !== 'string') throw new Error(`a path is a string, not ${typeof path}`);
    if (path.startsWith('/') && from.kind !== 'root') {
      throw new Error(`${path} is absolute; read it from the configuration, not from a node in it`);
    }
    const found = walk(path, from);
    if ('target' in found) return found;
    const { module, name, parent } = found;
    if (module !== undefined && this.optionalModules.includes(module)) return null;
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
