import { printable, shortened } from '../base/index.js';
import {
  valueToXml,
  type LeafListSchema,
  type LeafSchema,
  type Module,
  type Schema,
} from '../models/yang/index.js';
import { type Path, type PathStep, withoutHugeKeys } from './path.js';

const LONGEST_KEY_SHOWN = 200;

/** XPath 1.0 has no escapes, so a value with both kinds of quote is put together. */
function literal(value: string): string {
  if (!value.includes("'")) return `'${value}'`;
  if (!value.includes('"')) return `"${value}"`;
  return `concat('${value.replaceAll("'", `',"'",'`)}')`;
}

function predicatesOf(
  { schema, keys = [] }: PathStep,
  predicate: (leaf: LeafSchema | LeafListSchema, value: string) => string,
): string {
  const leaves = schema.kind === 'list' ? schema.keys : schema.kind === 'leaf-list' ? [schema] : [];
  return keys
    .map((value, index) => (leaves[index] ? predicate(leaves[index], value) : ''))
    .join('');
}

/** `path` for a message, as in RFC 7951: `/module:top/list[key='value']/leaf`. */
export function formatPath(path: Path): string {
  const steps = path.map((step, index) => {
    const { module, name } = step.schema;
    const predicates = predicatesOf(step, (leaf, value) => {
      const shown = shortened(value, LONGEST_KEY_SHOWN);
      return `[${leaf.kind === 'leaf' ? leaf.name : '.'}=${literal(shown)}]`;
    });
    return (
      (module === path[index - 1]?.schema.module ? name : `${module.name}:${name}`) + predicates
    );
  });
  return printable(`/${steps.join('/')}`);
}

/** A step that is no data node, such as `<rpc>` or an operation in the path of an error. */
export interface ElementStep {
  readonly name: string;
  readonly module: Module;
}

/** `path` as an XPath expression with every name prefixed, and the namespace of each prefix. */
export function pathToXPath(
  path: readonly (PathStep | ElementStep)[],
  schema: Schema,
): { text: string; prefixes: ReadonlyMap<string, string> } {
  const prefixes = new Map<string, string>();
  const keyText = (leaf: LeafSchema | LeafListSchema, value: string): string => {
    const xml = valueToXml(leaf.type, value, schema);
    for (const [prefix, namespace] of xml.prefixes) prefixes.set(prefix, namespace);
    return xml.text;
  };
  // The prefixes inside key values are fixed, so they are taken first.
  for (const step of path) if ('schema' in step) predicatesOf(step, keyText);
  const nameOf = ({ module, name }: ElementStep): string => {
    const stem = /^xml/i.test(module.prefix) ? `_${module.prefix}` : module.prefix;
    let prefix = stem;
    for (let n = 2; (prefixes.get(prefix) ?? module.namespace) !== module.namespace; n++) {
      prefix = `${stem}${n}`;
    }
    prefixes.set(prefix, module.namespace);
    return `${prefix}:${name}`;
  };
  const predicate = (leaf: LeafSchema | LeafListSchema, value: string): string =>
    `[${leaf.kind === 'leaf' ? nameOf(leaf) : '.'}=${literal(keyText(leaf, value))}]`;
  const steps = path.map((step) =>
    'schema' in step ? nameOf(step.schema) + predicatesOf(step, predicate) : nameOf(step),
  );
  return { text: `/${steps.join('/')}`, prefixes };
}

/** `path` as an instance-identifier. Undefined if a key is huge or has both kinds of quote. */
export function instanceIdentifier(path: Path): string | undefined {
  if (withoutHugeKeys(path) !== path) return undefined;
  let text = '';
  for (const [index, { schema, keys = [] }] of path.entries()) {
    const isForeign = schema.module !== path[index - 1]?.schema.module;
    text += isForeign ? `/${schema.module.name}:${schema.name}` : `/${schema.name}`;
    for (const [position, value] of keys.entries()) {
      const quote = ["'", '"'].find((each) => !value.includes(each));
      if (!quote) return undefined;
      const key = schema.kind === 'list' ? schema.keys[position]?.name : undefined;
      text += `[${key ?? '.'}=${quote}${value}${quote}]`;
    }
  }
  return text;
}
