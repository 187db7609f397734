// Tree diagrams of a schema (RFC 8340).
import type { Path } from '../../data/index.js';
import {
  parentOf,
  type BranchSchema,
  type CaseSchema,
  type ChoiceSchema,
  type DataSchema,
  type Module,
  type NotificationSchema,
  type OperationSchema,
  type Schema,
  type SchemaNode,
  type YangType,
} from '../../models/yang/index.js';

type Named = DataSchema | OperationSchema | NotificationSchema;

/** One line of the diagram, and those beneath it. */
interface Line {
  /** Such as `+--rw`. */
  readonly flags: string;
  readonly name: string;
  /** A list's keys, which follow its name. */
  readonly keys?: string;
  /** Aligned with the types of its siblings. */
  readonly type?: string;
  readonly ifFeatures?: readonly string[];
  readonly below: readonly Line[];
}

const STATUS = { current: '+', deprecated: 'x', obsolete: 'o' };

const isData = (node: Named): node is DataSchema => 'slot' in node;

function namedIn(parent: SchemaNode): readonly Named[] {
  if (!('children' in parent)) return [];
  if (!('operations' in parent)) return parent.children;
  return [...parent.children, ...parent.operations, ...parent.notifications];
}

/** Draws nodes as they are written from within one module. */
class Drawing {
  constructor(
    private readonly schema: Schema,
    private readonly module: Module,
  ) {}

  /** The nodes, with the choices around them from `depth` inwards. */
  lines(nodes: readonly Named[], isInput = false, depth = 0): Line[] {
    const drawn = new Set<ChoiceSchema>();
    return nodes.flatMap((node) => {
      const choice = isData(node) ? node.within[depth]?.choice : undefined;
      if (!choice) return { ...this.node(node, isInput), ifFeatures: node.ifFeatures };
      if (drawn.has(choice)) return [];
      drawn.add(choice);
      const inCase = (it: CaseSchema) => nodes.filter((n) => isData(n) && n.within[depth] === it);
      return {
        flags: `+--${accessOf(choice, isInput)} `,
        name: `(${this.nameOf(choice)})${choice.mandatory ? '' : '?'}`,
        ifFeatures: choice.ifFeatures,
        below: choice.cases
          .filter((it) => inCase(it).length > 0)
          .map((it) => ({
            flags: '+--',
            name: `:(${it.name})`,
            ifFeatures: it.ifFeatures,
            below: this.lines(inCase(it), isInput, depth + 1),
          })),
      };
    });
  }

  pathOf(node: SchemaNode): string {
    if (node.kind === 'root') return '';
    if ('operation' in node) {
      const name = this.nameOf({ module: node.operation.module, name: node.kind });
      return `${this.pathOf(node.operation)}/${name}`;
    }
    return `${this.pathOf(node.parent)}/${this.nameOf(node)}`;
  }

  private node(node: Named, isInput: boolean): Line {
    const start = `${STATUS[node.status]}--`;
    const name = this.nameOf(node);
    if (node.kind === 'operation') {
      const parts = [node.input, node.output].filter(({ children }) => children.length > 0);
      const below = parts.map(({ kind, children }) => ({
        flags: kind === 'input' ? '+---w ' : '+--ro ',
        name: kind,
        below: this.lines(children, kind === 'input'),
      }));
      return { flags: `${start}-x `, name, below };
    }
    const below = this.lines(namedIn(node), isInput);
    if (node.kind === 'notification') return { flags: `${start}-n `, name, below };
    const line = { flags: `${start}${accessOf(node, isInput)} `, below };
    switch (node.kind) {
      case 'container':
        return { ...line, name: node.presence ? `${name}!` : name };
      case 'list':
        return { ...line, name: `${name}*`, keys: node.keys.map((key) => key.name).join(' ') };
      case 'leaf-list':
        return { ...line, name: `${name}*`, type: this.typeOf(node.type, node.module) };
      case 'leaf': {
        const type = this.typeOf(node.type, node.module);
        return { ...line, name: node.mandatory || node.isKey ? name : `${name}?`, type };
      }
      default:
        return { ...line, name: node.mandatory ? name : `${name}?`, type: `<${node.kind}>` };
    }
  }

  private nameOf({ module, name }: { module: Module; name: string }): string {
    return module.name === this.module.name ? name : `${module.prefix}:${name}`;
  }

  private typeOf(type: YangType, user: Module): string {
    const [typedef] = type.typedefs;
    if (!typedef) {
      if (type.kind === 'leafref') return `-> ${type.path.text.replace(/\s*\n\s*/g, '')}`;
      return type.kind === 'integer' ? type.name : type.kind;
    }
    if (typedef.module === user.name) return typedef.name;
    return `${this.schema.moduleNamed.get(typedef.module)?.prefix ?? typedef.module}:${typedef.name}`;
  }
}

function accessOf({ config }: { config: boolean }, isInput: boolean): string {
  if (isInput) return '-w';
  return config ? 'rw' : 'ro';
}

const INDENT = 3;

/** The width of the names in a group, in which a choice's nodes count with their indentation. */
function nameWidth(lines: readonly Line[]): number {
  const widthOf = ({ name, below }: Line) =>
    /^:?\(/.test(name) ? INDENT + nameWidth(below) : name.replace(/[?*!]$/, '').length;
  return lines.reduce((widest, line) => Math.max(widest, widthOf(line)), 0);
}

function* render(
  lines: readonly Line[],
  margin: string,
  width = nameWidth(lines),
): Iterable<string> {
  for (const [at, { flags, name, keys, type, ifFeatures = [], below }] of lines.entries()) {
    const label = type ? `${name.padEnd(width + 1)}   ${type}` : name;
    const features = ifFeatures.length > 0 ? ` {${ifFeatures.join().replace(/\s+/g, ' ')}}?` : '';
    yield `${margin}${flags}${label}${keys ? ` [${keys}]` : ''}${features}`;
    const inner = margin + (at < lines.length - 1 ? '|  ' : '   ');
    yield* render(below, inner, /^:?\(/.test(name) ? width - INDENT : undefined);
  }
}

/** The nodes that `module` adds to other modules' trees, by the node that they are added to. */
function* augmented(parent: SchemaNode, module: Module): Iterable<[BranchSchema, Named[]]> {
  const nodes = namedIn(parent);
  const own = nodes.filter((node) => node.module === module);
  if (own.length > 0 && parent.kind !== 'root' && 'children' in parent) yield [parent, own];
  for (const node of nodes.filter((it) => it.module !== module)) {
    for (const inner of node.kind === 'operation' ? [node.input, node.output] : [node]) {
      yield* augmented(inner, module);
    }
  }
}

function isInInput(node: SchemaNode | undefined): boolean {
  return node !== undefined && (node.kind === 'input' || isInInput(parentOf(node)));
}

/** The diagram of one module. It is empty if the module defines no nodes. */
export function moduleTree(schema: Schema, module: Module): string[] {
  const drawing = new Drawing(schema, module);
  const own = (nodes: readonly Named[]) => drawing.lines(nodes.filter((n) => n.module === module));
  const section = (title: string, lines: readonly Line[]) =>
    lines.length > 0 ? ['', `  ${title}:`, ...render(lines, '    ')] : [];
  const body = [
    ...render(own(schema.root.children), '  '),
    ...Array.from(augmented(schema.root, module)).flatMap(([target, nodes]) =>
      section(`augment ${drawing.pathOf(target)}`, drawing.lines(nodes, isInInput(target))),
    ),
    ...section('rpcs', own(schema.root.operations)),
    ...section('notifications', own(schema.root.notifications)),
  ];
  return body.length > 0 ? [`module: ${module.name}`, ...body] : [];
}

/** The diagram of one node and all beneath it, under the nodes that lead to it. */
export function pathTree(schema: Schema, path: Path): string[] {
  const [top] = path;
  if (!top) return [];
  const drawing = new Drawing(schema, top.schema.module);
  const lines = path.reduceRight<Line[] | undefined>((below, { schema: node }) => {
    const drawn = drawing.lines([node], false, node.within.length);
    return below ? drawn.map((line) => ({ ...line, below })) : drawn;
  }, undefined);
  return [`module: ${top.schema.module.name}`, ...render(lines ?? [], '  ')];
}
