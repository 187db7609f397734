// A path as people type it: `/interfaces/interface[name=eth0]/config`, or just `ifTable`.
import { InputError, quoted, suggestion } from '../../base/index.js';
import { formatPath, type Path, type PathStep } from '../../data/index.js';
import { wireValue } from '../../models/mib/index.js';
import {
  canonicalNames,
  parseValue,
  schemaPath,
  ValueError,
  type BranchSchema,
  type DataSchema,
  type LeafSchema,
  type Schema,
} from '../../models/yang/index.js';

/** A step as it was typed, before any schema is known. */
export interface TypedStep {
  /** A module's name or its prefix. */
  readonly module: string | undefined;
  readonly name: string;
  readonly keys: readonly (readonly [name: string | undefined, value: string])[];
}

const NAME = String.raw`[A-Za-z_][\w.-]*`;
const PREDICATE = String.raw`\[\s*(?:(?:${NAME}:)?(${NAME})\s*=\s*)?(?:'([^']*)'|"([^"]*)"|([^\]'"]*?))\s*\]`;
const STEP = String.raw`(?:^/?|/)(?:(${NAME}):)?(${NAME})((?:${PREDICATE})*)`;

export function typedSteps(text: string): TypedStep[] {
  const path = text.replace(/(?<=.)\/$/, '');
  const matches = Array.from(path.matchAll(new RegExp(STEP, 'gy')));
  const read = matches.reduce((length, [whole]) => length + whole.length, 0);
  if (read < path.length && path !== '/') {
    throw new InputError(
      `cannot read the path from ${quoted(path.slice(read))} on; write it as /top/list[key=value]/leaf`,
    );
  }
  return matches.map(([, module, name = '', predicates = '']) => ({
    module,
    name,
    keys: Array.from(
      predicates.matchAll(new RegExp(PREDICATE, 'g')),
      ([, key, single, double, bare]) => [key, single ?? double ?? bare ?? ''] as const,
    ),
  }));
}

const isCalled = (node: DataSchema, { module, name }: TypedStep) =>
  node.name === name && [undefined, node.module.name, node.module.prefix].includes(module);

const childrenOf = (node: BranchSchema | DataSchema) => ('children' in node ? node.children : []);

/** The nearest descendants with that name. A MIB's table is found without its module's container. */
function nearest(root: BranchSchema, step: TypedStep): DataSchema[] {
  const known = new Set<string>();
  for (let level = root.children; level.length > 0; level = level.flatMap(childrenOf)) {
    const found = level.filter((node) => isCalled(node, step));
    if (found.length > 0) return found;
    for (const { name } of level) known.add(name);
  }
  throw new UnknownNodeError(step.name, 'the models have', [...known]);
}

/** It keeps the names that would have done, for a caller that knows more of them. */
export class UnknownNodeError extends InputError {
  constructor(
    readonly typed: string,
    readonly holder: string,
    readonly known: readonly string[],
  ) {
    super(`${holder} no ${quoted(typed)}${suggestion(typed, known)}`);
  }
}

function theOnly(found: readonly DataSchema[], { name }: TypedStep): DataSchema {
  const [node] = found;
  if (node && found.length === 1) return node;
  const paths = found.slice(0, 5).map(schemaPath);
  throw new InputError(`${quoted(name)} may mean ${paths.join(' or ')}; write the one you mean`);
}

function childCalled(above: Path, parent: BranchSchema | DataSchema, step: TypedStep): DataSchema {
  const children = childrenOf(parent);
  const found = children.filter((child) => isCalled(child, step));
  if (found.length === 0) {
    const names = children.map(({ name }) => name);
    throw new UnknownNodeError(step.name, `${formatPath(above)} has`, names);
  }
  const own = found.filter(({ module }) => module === above.at(-1)?.schema.module);
  return theOnly(own.length > 0 ? own : found, step);
}

function keyValue(key: LeafSchema, text: string, schema: Schema): string {
  try {
    return parseValue(key.type, wireValue(key, text, schema), canonicalNames(schema, key.module));
  } catch (error) {
    throw error instanceof ValueError ? new InputError(`${key.name}: ${error.message}`) : error;
  }
}

function stepTo(node: DataSchema, { keys: given }: TypedStep, schema: Schema): PathStep {
  if (given.length === 0) return { schema: node };
  const keys = node.kind === 'list' ? node.keys : [];
  const texts = keys.map((key, at) =>
    given.find(([name], place) => name === key.name || (name === undefined && place === at)),
  );
  if (given.length !== keys.length || texts.includes(undefined)) {
    const form = keys.map(({ name }) => `[${name}=…]`).join('');
    throw new InputError(form ? `write ${node.name}${form}` : `${node.name} has no keys`);
  }
  return { schema: node, keys: keys.map((key, at) => keyValue(key, texts[at]?.[1] ?? '', schema)) };
}

function wayTo({ parent }: DataSchema): PathStep[] {
  return 'slot' in parent ? [...wayTo(parent), { schema: parent }] : [];
}

/**
 * A module need be named only where two share a name, and keys may have their readable form. A list
 * without keys stands for all its entries. Without a leading `/`, the first step may be at any depth.
 */
export function readPath(text: string, schema: Schema): Path {
  const path: PathStep[] = [];
  for (const step of typedSteps(text)) {
    const parent = path.at(-1)?.schema;
    const node =
      parent || text.startsWith('/')
        ? childCalled(path, parent ?? schema.root, step)
        : theOnly(nearest(schema.root, step), step);
    path.push(...(parent ? [] : wayTo(node)), stepTo(node, step, schema));
  }
  return path;
}
