import { quoted, type Mutable } from '../../../base/index.js';
import { MAX_ARCS } from '../oid/oid.js';
import type { Access, Literal, OidValue, Prose, Revision, Status, Syntax } from './definitions.js';
import { parseOid } from './parse-oid.js';
import { parseName, parseSyntax } from './parse-syntax.js';
import type { TokenReader } from './token-reader.js';

/** The clauses of any macro. Vendors write them in any order and leave some out. */
export interface Clauses {
  prose: Mutable<Prose>;
  revisions: Revision[];
  lastUpdated?: string;
  status?: Status;
  syntax?: Syntax;
  hint?: string;
  access?: Access;
  units?: string;
  index?: Syntax[];
  implied?: true;
  augments?: string;
  defval?: Literal;
  objects?: string[];
  enterprise?: OidValue;
}

// SMIv1's words are mapped as in RFC 3584 2.1.1.
const STATUSES = new Map<string, Status>([
  ['current', 'current'],
  ['mandatory', 'current'],
  ['optional', 'current'],
  ['deprecated', 'deprecated'],
  ['obsolete', 'obsolete'],
]);
const ACCESSES = new Map<string, Access>([
  ['not-accessible', 'not-accessible'],
  ['not-implemented', 'not-accessible'],
  ['accessible-for-notify', 'accessible-for-notify'],
  ['read-only', 'read-only'],
  ['read-write', 'read-write'],
  ['write-only', 'read-write'],
  ['read-create', 'read-create'],
]);
const MISNAMED = new Map([
  ['depreciated', 'deprecated'],
  ['noaccess', 'not-accessible'],
]);

function parseChoice<Value>(reader: TokenReader, choices: ReadonlyMap<string, Value>): Value {
  const { text, line } = reader.peek();
  const letters = (word: string) => word.toLowerCase().replace(/[-_]/g, '');
  const meant = MISNAMED.get(letters(text)) ?? text;
  const [word, value] = [...choices].find(([choice]) => letters(choice) === letters(meant)) ?? [];
  if (value === undefined) throw reader.expected(`one of ${[...choices.keys()].join(', ')}`);
  if (word !== text) reader.warn(`read ${quoted(text)} as ${word ?? ''}`, line);
  reader.next();
  return value;
}

const parseText = (reader: TokenReader): string => reader.take('text', 'text in quotes');

function parseLiteral(reader: TokenReader): Literal {
  if (!reader.sees('{')) {
    const { kind, text } = reader.next();
    return { kind: kind === 'symbol' || kind === 'end' ? 'name' : kind, text };
  }
  const items: string[] = [];
  reader.next();
  while (!reader.atEnd && !reader.accept('}')) {
    const { kind, text } = reader.next();
    if (kind === 'symbol') continue;
    if (reader.peek(-2).text === '(') items.pop();
    items.push(text);
  }
  return { kind: 'list', items };
}

function parseUnbraced(reader: TokenReader): Literal {
  const isBracketed = reader.accept('(');
  if (reader.peek().kind === 'symbol') throw reader.expected('a value in braces');
  reader.warn('supplied the braces of a DEFVAL', reader.peek().line);
  const literal = parseLiteral(reader);
  if (isBracketed) reader.expect(')');
  return literal;
}

function parseDefval(reader: TokenReader): Literal {
  if (!reader.accept('{')) return parseUnbraced(reader);
  if (reader.accept('}')) return { kind: 'list', items: [] };
  const first = parseLiteral(reader);
  if (first.kind === 'name' && reader.accept('(')) reader.position += 2;
  if (reader.accept('}')) return first;
  // Unquoted addresses and OIDs, and bits without their inner braces.
  const items = first.kind === 'list' ? [...first.items] : [first.text];
  while (!reader.accept('}')) {
    if (reader.atEnd || reader.sees('::=')) throw reader.expected('}');
    const { kind, text } = reader.next();
    if (kind !== 'symbol') items.push(text);
  }
  return { kind: 'list', items };
}

function parseIndex(reader: TokenReader, clauses: Clauses): void {
  clauses.index = reader.list(() => {
    if (clauses.implied)
      reader.warn('ignored IMPLIED, which is for the last index', reader.peek().line);
    delete clauses.implied;
    if (reader.accept('IMPLIED')) clauses.implied = true;
    return parseSyntax(reader);
  });
  if (clauses.index.length > MAX_ARCS)
    throw reader.expected(`an INDEX of at most ${MAX_ARCS} objects`);
}

function parseRevision(reader: TokenReader): Revision {
  const date = parseText(reader);
  return reader.accept('DESCRIPTION')
    ? { date, prose: { description: parseText(reader) } }
    : { date };
}

const parseNames = (reader: TokenReader): string[] =>
  reader.list(() => parseName(reader, 'the name of an object'));

const parseEnterprise = (reader: TokenReader): OidValue =>
  reader.sees('{') ? parseOid(reader, []) : { parent: parseName(reader, 'a name'), arcs: [] };

const CLAUSES = new Map<string, (reader: TokenReader, clauses: Clauses) => unknown>([
  ['SYNTAX', (reader, clauses) => (clauses.syntax = parseSyntax(reader))],
  ['STATUS', (reader, clauses) => (clauses.status = parseChoice(reader, STATUSES))],
  ['ACCESS', (reader, clauses) => (clauses.access = parseChoice(reader, ACCESSES))],
  ['MAX-ACCESS', (reader, clauses) => (clauses.access = parseChoice(reader, ACCESSES))],
  ['UNITS', (reader, clauses) => (clauses.units = parseText(reader))],
  ['DISPLAY-HINT', (reader, clauses) => (clauses.hint = parseText(reader))],
  ['DESCRIPTION', (reader, { prose }) => (prose.description = parseText(reader))],
  ['REFERENCE', (reader, { prose }) => (prose.reference = parseText(reader))],
  ['ORGANIZATION', (reader, { prose }) => (prose.organization = parseText(reader))],
  ['CONTACT-INFO', (reader, { prose }) => (prose.contact = parseText(reader))],
  ['LAST-UPDATED', (reader, clauses) => (clauses.lastUpdated = parseText(reader))],
  ['REVISION', (reader, { revisions }) => revisions.push(parseRevision(reader))],
  ['INDEX', parseIndex],
  ['AUGMENTS', (reader, clauses) => (clauses.augments = parseNames(reader)[0])],
  ['DEFVAL', (reader, clauses) => (clauses.defval = parseDefval(reader))],
  ['OBJECTS', (reader, clauses) => (clauses.objects = parseNames(reader))],
  ['VARIABLES', (reader, clauses) => (clauses.objects = parseNames(reader))],
  ['ENTERPRISE', (reader, clauses) => (clauses.enterprise = parseEnterprise(reader))],
]);

/** Reads clauses for as long as there are any. */
export function parseClauses(reader: TokenReader): Clauses {
  const clauses: Clauses = { prose: {}, revisions: [] };
  for (;;) {
    const { kind, text, line } = reader.peek();
    const parseClause = kind === 'name' ? CLAUSES.get(text) : undefined;
    if (parseClause) {
      reader.next();
      parseClause(reader, clauses);
    } else if (reader.accept(',') || reader.accept(';') || reader.accept('.')) {
      reader.warn(`ignored a stray "${text}"`, line);
    } else return clauses;
  }
}
