import { suggestion } from '../../../base/index.js';
import { childNamed, schemaPath } from '../lookup.js';
import type {
  BranchSchema,
  DataSchema,
  LeafListSchema,
  LeafSchema,
  Module,
  YangType,
} from '../schema.js';
import { splitName } from '../syntax/statement.js';
import type { NameResolver } from './name-resolver.js';
import { ValueError } from './value-error.js';

/** One step of an instance-identifier (RFC 7950 9.13). */
export interface InstanceStep {
  readonly schema: DataSchema;
  /** Canonical: a list entry's keys in key order, or a leaf-list entry's value. */
  readonly values: readonly string[];
  /** From 1, for an entry that is named by its place. */
  readonly position?: number;
}

type Parse = (type: YangType, text: string, names: NameResolver) => string;
type Predicate = { readonly position: number } | { readonly name: string; readonly text: string };

const STEP = /^\/\s*([A-Za-z_][\w.:-]*)\s*/;
const PREDICATE = /^\[\s*(?:([1-9]\d*)|([A-Za-z_][\w.:-]*|\.)\s*=\s*('[^']*'|"[^"]*"))\s*\]\s*/;

/** Throws a ValueError that gives only the reason. `parse` reads the values of keys. */
export function readInstancePath(text: string, names: NameResolver, parse: Parse): InstanceStep[] {
  const steps: InstanceStep[] = [];
  let rest = text;
  do {
    const [step, name] = STEP.exec(rest) ?? [];
    if (step === undefined || name === undefined)
      throw new ValueError("write it as /p:a/p:b[p:key='value']");
    rest = rest.slice(step.length);
    const predicates: Predicate[] = [];
    for (let found = PREDICATE.exec(rest); found; found = PREDICATE.exec(rest)) {
      const [whole, position, key = '', literal = ''] = found;
      predicates.push(
        position ? { position: Number(position) } : { name: key, text: literal.slice(1, -1) },
      );
      rest = rest.slice(whole.length);
    }
    const schema = childOf(steps.at(-1)?.schema ?? names.schema.root, name, names);
    steps.push(stepOf(schema, predicates, names, parse));
  } while (rest !== '');
  return steps;
}

function childOf(
  parent: BranchSchema | DataSchema,
  qualifiedName: string,
  names: NameResolver,
): DataSchema {
  const [prefix, name] = splitName(qualifiedName);
  const inherited = 'module' in parent && names.notation === undefined ? parent.module : undefined;
  const module = prefix === '' ? inherited : names.moduleOf(prefix);
  if (!module)
    throw new ValueError(`${qualifiedName} needs a prefix that stands for a loaded module`);
  const child = 'children' in parent ? childNamed(parent, module.name, name) : undefined;
  if (child) return child;
  const hint = 'children' in parent ? suggestion(name, parent.childrenNamed.keys()) : '';
  throw new ValueError(`${schemaPath(parent)} has no ${module.name}:${name}${hint}`);
}

function stepOf(
  schema: DataSchema,
  predicates: readonly Predicate[],
  names: NameResolver,
  parse: Parse,
): InstanceStep {
  const [only] = predicates.length === 1 ? predicates : [];
  const keys = keysOf(schema);
  const isKeyless = schema.kind === 'list' && keys.length === 0;
  if (only && 'position' in only && (isKeyless || (keys.length > 0 && !schema.config))) {
    return { schema, values: [], position: only.position };
  }
  if (isKeyless) throw new ValueError(`${schema.name} needs a position, such as [1]`);
  const texts = new Map<DataSchema, string>();
  for (const predicate of predicates) {
    if ('name' in predicate)
      texts.set(
        predicate.name === '.' ? schema : childOf(schema, predicate.name, names),
        predicate.text,
      );
  }
  if (predicates.length !== keys.length || !keys.every((key) => texts.has(key))) {
    const wanted = keys.map((key) => `[${key === schema ? '.' : key.name}='…']`).join('');
    throw new ValueError(`${schema.name} takes ${wanted || 'no predicate'}`);
  }
  return {
    schema,
    values: keys.map((key) =>
      parse(key.type, texts.get(key) ?? '', withDefault(names, key.module)),
    ),
  };
}

/** In RFC 7951 an identity with no prefix is of the leaf's own module. */
function withDefault(names: NameResolver, module: Module): NameResolver {
  if (names.notation !== undefined) return names;
  return {
    schema: names.schema,
    moduleOf: (prefix) => (prefix === '' ? module : names.moduleOf(prefix)),
  };
}

function keysOf(schema: DataSchema): readonly (LeafSchema | LeafListSchema)[] {
  if (schema.kind === 'leaf-list') return [schema];
  return schema.kind === 'list' ? schema.keys : [];
}

export interface PathStyle {
  name(node: DataSchema): string;
  value(type: YangType, canonical: string): string;
}

/** RFC 7951 6.11: a name has its module only where that changes. */
const CANONICAL: PathStyle = {
  name: ({ parent, module, name }) =>
    'module' in parent && parent.module === module ? name : `${module.name}:${name}`,
  value: (_, canonical) => canonical,
};

export function writeInstancePath(steps: readonly InstanceStep[], style = CANONICAL): string {
  const predicatesOf = ({ schema, values, position }: InstanceStep): string[] =>
    position !== undefined
      ? [`[${position}]`]
      : keysOf(schema).map((key, index) => {
          const value = style.value(key.type, values[index] ?? '');
          const quote = value.includes("'") ? '"' : "'";
          return `[${key === schema ? '.' : style.name(key)}=${quote}${value}${quote}]`;
        });
  return steps.map((step) => `/${style.name(step.schema)}${predicatesOf(step).join('')}`).join('');
}
