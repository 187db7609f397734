import type { Syntax, WrittenRange } from './definitions.js';
import type { TokenReader } from './token-reader.js';

/** The types that RFC 2578 section 2 defines by tag, which old modules define again. */
const APPLICATION_TYPES = new Map([
  ['0', 'IpAddress'],
  ['1', 'Counter32'],
  ['2', 'Gauge32'],
  ['3', 'TimeTicks'],
  ['4', 'Opaque'],
  ['6', 'Counter64'],
  ['7', 'Unsigned32'],
]);

function parseInteger(reader: TokenReader): string {
  reader.accept('+');
  const { kind, text } = reader.peek();
  if (kind === 'hex' && /^[\da-f]{1,32}$/i.test(text))
    return `${BigInt(`0x${reader.next().text}`)}`;
  if (kind === 'binary' && /^[01]{1,128}$/.test(text))
    return `${BigInt(`0b${reader.next().text}`)}`;
  if (kind === 'name' && /^0x[\da-f]{1,32}$/i.test(text)) return `${BigInt(reader.next().text)}`;
  return `${BigInt(reader.take('number', 'a number'))}`;
}

function parseBound(reader: TokenReader): string {
  return /^(?:MIN|MAX)$/i.test(reader.peek().text)
    ? reader.next().text.toUpperCase()
    : parseInteger(reader);
}

function parseUpperBound(reader: TokenReader): string | undefined {
  const { text, line } = reader.peek();
  if (/^-\d+$/.test(text)) {
    reader.warn('read the dash in a range as ".."', line);
    return parseInteger(reader).slice(1);
  }
  const isRange = reader.accept('..');
  reader.accept('.');
  return isRange ? parseBound(reader) : undefined;
}

function parseRanges(reader: TokenReader): WrittenRange[] {
  const ranges: WrittenRange[] = [];
  do {
    const min = parseBound(reader);
    ranges.push([min, parseUpperBound(reader) ?? min]);
  } while (reader.accept('|') || reader.accept(','));
  reader.expect(')');
  return ranges;
}

function parseLabel(reader: TokenReader): [string, string] {
  const label = reader.take(reader.peek().kind === 'number' ? 'number' : 'name', 'a label');
  let rest = '';
  // Labels such as `802.1q` and `n/a` are several tokens.
  const { line } = reader.peek(-1);
  while (!reader.atEnd && reader.peek().line === line && !/^[(),{}]$/.test(reader.peek().text)) {
    rest += reader.next().text;
  }
  reader.expect('(');
  const value = parseInteger(reader);
  reader.expect(')');
  return [label + rest, value];
}

function parseRefinement(reader: TokenReader): Omit<Syntax, 'name'> {
  if (reader.sees('{')) {
    const labels = reader.list(() => parseLabel(reader));
    if (reader.accept('(') && !reader.sees('SIZE')) parseRanges(reader);
    return labels.length > 0 ? { labels } : {};
  }
  if (reader.accept('SIZE', '(')) return { size: parseRanges(reader) };
  if (!reader.accept('(')) return {};
  if (reader.peek().text.toUpperCase() !== 'SIZE') return { range: parseRanges(reader) };
  reader.next();
  const isNested = reader.accept('(');
  const size = parseRanges(reader);
  if (isNested) reader.expect(')');
  return { size };
}

/** A row's columns are known by their OIDs, so what a SEQUENCE says of them is not needed. */
function skipMembers(reader: TokenReader): void {
  reader.expect('{');
  for (let depth = 1; depth > 0 && !reader.atEnd; reader.next()) {
    if (reader.sees(',', '}')) reader.warn('ignored a stray comma', reader.peek().line);
    if (reader.sees('{')) depth++;
    if (reader.sees('}')) depth--;
  }
}

/** A name, without the `Module.` that may qualify it. */
export function parseName(reader: TokenReader, what: string): string {
  const name = reader.take('name', what);
  if (!reader.sees('.') || reader.peek(1).kind !== 'name' || !/^[A-Z]/.test(name)) return name;
  reader.next();
  return reader.take('name', what);
}

function parseTypeName(reader: TokenReader): string {
  if (reader.accept('OCTET', 'STRING')) return 'OCTET STRING';
  if (reader.accept('OBJECT', 'IDENTIFIER')) return 'OBJECT IDENTIFIER';
  if (reader.accept('BIT', 'STRING')) return 'BITS';
  return parseName(reader, 'a type');
}

function parseTag(reader: TokenReader): string | undefined {
  if (!reader.accept('[')) return undefined;
  const isApplication = reader.accept('APPLICATION');
  if (reader.peek().kind === 'name') reader.next();
  const tag = reader.take('number', 'a tag number');
  reader.expect(']');
  reader.accept('IMPLICIT');
  return isApplication ? APPLICATION_TYPES.get(tag) : undefined;
}

export function parseSyntax(reader: TokenReader): Syntax {
  const tagged = parseTag(reader);
  if (reader.accept('SEQUENCE', 'OF')) {
    parseTypeName(reader);
    return { name: 'SEQUENCE OF' };
  }
  const name = parseTypeName(reader);
  if (name === 'SEQUENCE' || name === 'CHOICE') {
    skipMembers(reader);
    return { name };
  }
  const refinement = parseRefinement(reader);
  return tagged === undefined ? { name, ...refinement } : { name: tagged };
}
