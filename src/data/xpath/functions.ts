// XPath 1.0 section 4 and RFC 7950 section 10, except `deref`, which is a walk of the tree.
import type { FunctionName } from '../../models/yang/index.js';
import { toNumber, toText } from './conversions.js';
import { columnOf, isText, valueOf, type DataNode } from './data-node.js';
import { prefixFor, type Names } from './names.js';
import { isTrue, nodesOf, type Context, type Value } from './plan.js';
import { nameOf } from './schema-nodes.js';
import { actualType, identityIn } from './typed-values.js';

type Implementation = (args: readonly Value[], context: Context, names: Names) => Value;

const CHARACTERS_PER_STEP = 4;

function textsOf(args: readonly Value[], { tree }: Context, names: Names): string[] {
  return args.map((value) => {
    const text = toText(value, names, tree.schema);
    tree.budget.spend(Math.floor(text.length / CHARACTERS_PER_STEP));
    return text;
  });
}

function onTexts(
  apply: (a: string, b: string, c: string, context: Context) => Value,
): Implementation {
  return (args, context, names) => {
    const [a = '', b = '', c = ''] = textsOf(args, context, names);
    return apply(a, b, c, context);
  };
}

function onNumber(apply: (number: number) => number): Implementation {
  return ([value = NaN]) => apply(toNumber(value));
}

function onName(apply: (named: Named, names: Names) => string): Implementation {
  return ([nodes], _context, names) => {
    const [node] = nodesOf(nodes);
    const named = node && !isText(node) ? nameOf(node.schema) : undefined;
    return named ? apply(named, names) : '';
  };
}

type Named = NonNullable<ReturnType<typeof nameOf>>;

function typeAt(node: DataNode | undefined, { tree }: Context) {
  const column = node && columnOf(node);
  return column && actualType(column.type, valueOf(node), tree.schema);
}

/** The identity that an expression named last. It is nearly always a literal. */
const lastIdentities = new WeakMap<Names, { text: string; id: string }>();

function identityNamed(text: string, names: Names): string {
  const last = lastIdentities.get(names);
  if (last?.text === text) return last.id;
  const [name = '', prefix = ''] = text.trim().split(':').reverse();
  const id = `${names.prefixes.get(prefix)?.name ?? ''}:${name}`;
  lastIdentities.set(names, { text, id });
  return id;
}

function derivedFrom(orSelf: boolean): Implementation {
  return ([nodes, identity = ''], { tree }, names) => {
    const base = identityNamed(toText(identity, names, tree.schema), names);
    return nodesOf(nodes).some((node) => {
      const column = columnOf(node);
      const found = column && identityIn(column, valueOf(node), tree.schema);
      return found !== undefined && (found.ancestors.has(base) || (orSelf && found.id === base));
    });
  };
}

/** XPath counts characters, and JavaScript their UTF-16 halves. */
function charactersOf(text: string): string | string[] {
  return /[\ud800-\udbff]/.test(text) ? Array.from(text) : text;
}

function substring(text: string, start: number, length: number | undefined): string {
  const first = Math.round(start);
  const end = length === undefined ? Infinity : first + Math.round(length);
  if (!(first < end)) return '';
  const part = charactersOf(text).slice(Math.max(first - 1, 0), Math.max(end - 1, 0));
  return typeof part === 'string' ? part : part.join('');
}

function translate(text: string, from: string, to: string, { tree }: Context): string {
  tree.budget.spendAtOnce(text.length + from.length + to.length);
  const targets = Array.from(to);
  const pairs = Array.from(from, (character, index) => [character, targets[index] ?? ''] as const);
  const replacements = new Map(pairs.reverse());
  return Array.from(text, (character) => replacements.get(character) ?? character).join('');
}

export const FUNCTIONS: Readonly<Record<Exclude<FunctionName, 'deref'>, Implementation>> = {
  last: (_args, { size }) => size,
  position: (_args, { position }) => position,
  current: (_args, { current }) => [current],
  count: ([nodes]) => nodesOf(nodes).length,
  // YANG data has neither ID attributes nor xml:lang.
  id: () => [],
  lang: () => false,
  'local-name': onName(({ name }) => name),
  'namespace-uri': onName(({ module }) => module.namespace),
  name: onName(({ name, module }, names) => `${prefixFor(module.name, names)}:${name}`),
  string: onTexts((text) => text),
  concat: (args, context, names) => textsOf(args, context, names).join(''),
  'starts-with': onTexts((text, start) => text.startsWith(start)),
  contains: onTexts((text, part) => text.includes(part)),
  'substring-before': onTexts((text, part) => text.slice(0, Math.max(text.indexOf(part), 0))),
  'substring-after': onTexts((text, part) =>
    text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
  ),
  substring: ([value = '', start = NaN, length], context, names) => {
    const [text = ''] = textsOf([value], context, names);
    return substring(text, toNumber(start), length === undefined ? length : toNumber(length));
  },
  'string-length': onTexts((text) => charactersOf(text).length),
  'normalize-space': onTexts((text) => text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '')),
  translate: onTexts(translate),
  boolean: ([value = false]) => isTrue(value),
  not: ([value = false]) => !isTrue(value),
  true: () => true,
  false: () => false,
  number: onNumber((number) => number),
  sum: ([nodes]) => nodesOf(nodes).reduce((sum, node) => sum + toNumber(valueOf(node)), 0),
  floor: onNumber(Math.floor),
  ceiling: onNumber(Math.ceil),
  round: onNumber(Math.round),
  're-match': onTexts((text, pattern, _none, { tree }) => tree.patterns.matches(text, pattern)),
  'derived-from': derivedFrom(false),
  'derived-from-or-self': derivedFrom(true),
  'enum-value': ([nodes], context) => {
    const [node] = nodesOf(nodes);
    const type = typeAt(node, context);
    return node && type?.kind === 'enumeration' ? (type.values.get(valueOf(node)) ?? NaN) : NaN;
  },
  'bit-is-set': ([nodes, bit = ''], context, names) => {
    const [node] = nodesOf(nodes);
    if (!node || typeAt(node, context)?.kind !== 'bits') return false;
    const name = toText(bit, names, context.tree.schema);
    return name !== '' && valueOf(node).split(' ').includes(name);
  },
};
