// Configuration as the Junos command line shows it: in braces, as set commands, or as a difference.
import { serializeElement } from '../../../../base/index.js';
import {
  childOf,
  diff,
  isBranch,
  isRepeated,
  stepTo,
  type AnyContent,
  type Branch,
  type Child,
  type Collection,
  type Path,
  type PathStep,
} from '../../../../data/index.js';
import type { DataSchema } from '../../../../models/yang/index.js';

const INDENT = '    ';

function word(text: string): string {
  if (/^[^\s"'\\;{}[\]#]+$/.test(text) && !text.startsWith('/*')) return text;
  return `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}

/** Junos leaves out the top container, and `interface` after `interfaces`. */
function wordsOf({ schema, keys = [] }: PathStep): string[] {
  const { name, kind, parent } = schema;
  if (parent.kind === 'root' && name === 'configuration') return [];
  const isImplied =
    kind === 'list' &&
    parent.kind === 'container' &&
    parent.name === `${name}s` &&
    !parent.childrenNamed.has(keys[0] ?? '');
  return [...(isImplied ? [] : [name]), ...keys.map(word)];
}

function valueWords(schema: DataSchema, child: Child): string[] {
  if (schema.kind === 'leaf') return schema.type.kind === 'empty' ? [] : [word(child as string)];
  const isAny = schema.kind === 'anydata' || schema.kind === 'anyxml';
  return isAny ? [word(serializeElement((child as AnyContent).element))] : [];
}

function* childrenOf(branch: Branch): Iterable<[PathStep, Child]> {
  for (const schema of branch.schema.children) {
    const slot = branch.slots[schema.slot];
    if (slot === undefined || (schema.kind === 'leaf' && schema.isKey)) continue;
    const all = isRepeated(schema)
      ? (slot as Collection<Child>).values()
      : [childOf(branch, schema, '')];
    for (const child of all) if (child !== undefined) yield [stepTo(schema, child), child];
  }
}

function* braceLines(step: PathStep, child: Child, indent: string): Iterable<string> {
  const head = [...wordsOf(step), ...valueWords(step.schema, child)].join(' ');
  const inner = head === '' ? indent : indent + INDENT;
  let isEmpty = true;
  for (const [below, node] of isBranch(child) ? childrenOf(child) : []) {
    if (isEmpty && head !== '') yield `${indent}${head} {`;
    isEmpty = false;
    yield* braceLines(below, node, inner);
  }
  if (head !== '') yield isEmpty ? `${indent}${head};` : `${indent}}`;
}

function* setLines(step: PathStep, child: Child, above: readonly string[]): Iterable<string> {
  const words = [...above, ...wordsOf(step), ...valueWords(step.schema, child)];
  let isEmpty = true;
  for (const [below, node] of isBranch(child) ? childrenOf(child) : []) {
    isEmpty = false;
    yield* setLines(below, node, words);
  }
  if (isEmpty) yield words.join(' ');
}

export function* configurationLines(root: Branch, format: 'text' | 'set'): Iterable<string> {
  for (const [step, child] of childrenOf(root)) {
    yield* format === 'set' ? setLines(step, child, ['set']) : braceLines(step, child, '');
  }
}

function heading(path: Path): string {
  return `[${['edit', ...path.flatMap(wordsOf)].join(' ')}]`;
}

/** What `show | compare` prints. */
export function* differenceLines(before: Branch, after: Branch): Iterable<string> {
  let place: string | undefined;
  for (const change of diff(before, after)) {
    const step = change.path.at(-1);
    if (!step) continue;
    const parent = heading(change.path.slice(0, -1));
    if (parent !== place) yield (place = parent);
    if (change.kind === 'move') {
      yield `!   ${wordsOf(step).join(' ')} { ... }`;
      continue;
    }
    if (change.before !== undefined) yield* braceLines(step, change.before, '-   ');
    if (change.after !== undefined) yield* braceLines(step, change.after, '+   ');
  }
}
