// Reads set commands, and configuration in braces, into the XML of an edit.
import { escapeAttribute, escapeText, quoted, suggestion } from '../../../../base/index.js';
import { NetconfError } from '../../../../data/index.js';
import type { BranchSchema, DataSchema, RootSchema } from '../../../../models/yang/index.js';
import { leafXml } from '../../wire/elements.js';

/** One command, such as `set system host-name r1`. */
export interface Statement {
  readonly verb: 'set' | 'delete';
  readonly words: readonly string[];
  /** What is in `[ ]` after the words. */
  readonly values?: readonly string[];
}

interface Token {
  readonly text: string;
  readonly isQuoted: boolean;
}

const TOKEN = /\/\*[^]*?\*\/|#.*|"((?:[^"\\]|\\[^])*)"|[{}[\];\n"]|[^\s{}[\];"]+/g;

function syntaxError(word: string, advice = ''): NetconfError {
  const info = [{ name: 'bad-element', value: word }];
  return new NetconfError('operation-failed', `syntax error at ${quoted(word)}${advice}`, { info });
}

function* tokensIn(source: string): Iterable<Token> {
  for (const [text, inQuotes] of source.matchAll(TOKEN)) {
    if (text === '"' || (text.startsWith('/*') && !text.endsWith('*/'))) {
      throw syntaxError(text, '; it is never closed');
    }
    if (inQuotes === undefined && (text.startsWith('#') || text.startsWith('/*'))) continue;
    const unescaped = inQuotes?.replace(/\\([^])/g, (_, next: string) =>
      next === 'n' ? '\n' : next,
    );
    yield { text: unescaped ?? text, isQuoted: inQuotes !== undefined };
  }
}

/** The words up to each of the marks in `ends`, with the mark, which is '' at the end. */
function* phrasesIn(source: string, ends: string) {
  let [words, values]: [string[], string[] | undefined] = [[], undefined];
  for (const { text, isQuoted } of tokensIn(source)) {
    if (isQuoted || !'{}[];\n'.includes(text) || text.length > 1) (values ?? words).push(text);
    else if (text === '[') values = [];
    else if (ends.includes(text)) {
      yield { words, values, end: text };
      [words, values] = [[], undefined];
    } else if (text !== ']' && text !== '\n') throw syntaxError(text);
  }
  yield { words, values, end: '' };
}

export function* setCommandsIn(source: string): Iterable<Statement> {
  for (const {
    words: [verb, ...words],
    values,
  } of phrasesIn(source, '\n;')) {
    if (verb === undefined) continue;
    if (verb !== 'set' && verb !== 'delete') throw syntaxError(verb, '; use set or delete');
    yield { verb, words, values };
  }
}

/** A statement may have `delete:` or `replace:` before it. */
export function* statementsIn(source: string): Iterable<Statement> {
  const open: string[][] = [];
  for (const phrase of phrasesIn(source, '{};')) {
    const tag = ['delete:', 'replace:'].find((each) => each === phrase.words[0]);
    const own = phrase.words.slice(tag ? 1 : 0);
    const words = [...open.flat(), ...own];
    const isStatement = phrase.end === ';' || phrase.end === '{';
    if (!isStatement && own[0] !== undefined) throw syntaxError(own[0], '; end it with ;');
    if (tag) yield { verb: 'delete', words };
    if (own.length > 0 && tag !== 'delete:') yield { verb: 'set', words, values: phrase.values };
    if (phrase.end === '{') open.push(own);
    if (phrase.end === '}' && !open.pop()) throw syntaxError('}');
  }
  if (open.length > 0) throw syntaxError('{', '; it is never closed');
}

/** The child that the next word names. A list's name may be left out before its key. */
function childFor(parent: BranchSchema, word: string): { node: DataSchema; isNamed: boolean } {
  const named = parent.childrenNamed.get(word)?.[0];
  if (named) return { node: named, isNamed: true };
  const lists =
    parent.kind === 'container' ? parent.children.filter(({ kind }) => kind === 'list') : [];
  const implied = lists.find(({ name }) => 'name' in parent && parent.name === `${name}s`);
  const top = parent.kind === 'root' ? parent.childrenNamed.get('configuration')?.[0] : undefined;
  const node = top ?? implied ?? (parent.children.length === 1 ? lists[0] : undefined);
  if (node) return { node, isNamed: false };
  throw syntaxError(word, suggestion(word, parent.childrenNamed.keys()));
}

function xmlOf(parent: BranchSchema, statement: Statement): string {
  const [first, ...after] = statement.words;
  if (first === undefined) return '';
  const { node, isNamed } = childFor(parent, first);
  const rest = isNamed ? after : statement.words;
  const tag = (content: string, isLast: boolean): string => {
    const attribute = isLast && statement.verb === 'delete' ? ' operation="delete"' : '';
    const start = `${node.name} xmlns="${escapeAttribute(node.module.namespace)}"${attribute}`;
    return `<${start}>${content}</${node.name}>`;
  };
  if (node.kind === 'container' || node.kind === 'list') {
    const keys = node.kind === 'list' ? node.keys : [];
    if (rest.length < keys.length) throw syntaxError(first, '; name one of its entries');
    const words = rest.slice(keys.length);
    const keyXml = keys.map(({ name }, index) => leafXml(name, rest[index])).join('');
    return tag(keyXml + xmlOf(node, { ...statement, words }), words.length === 0);
  }
  const takesValue = !(node.kind === 'leaf' && node.type.kind === 'empty');
  const [value, ...words] = takesValue ? rest : [undefined, ...rest];
  const values = (words.length === 0 && value === undefined && statement.values) || [value];
  if (takesValue && statement.verb === 'set' && values[0] === undefined) {
    throw syntaxError(first, '; give it a value');
  }

  // One command may set several leaves side by side.
  const more = xmlOf(parent, { ...statement, words: words as string[] });
  return values.map((each) => tag(escapeText(each ?? ''), words.length === 0)).join('') + more;
}

/** The content of `<config>` for one statement. */
export function editXml(statement: Statement, root: RootSchema): string {
  if (statement.words.length === 0) throw syntaxError(statement.verb, '; say what');
  return xmlOf(root, statement);
}
