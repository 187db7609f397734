import { InputError, quoted, type Diagnostic } from '../../../base/index.js';
import type { Definition, Import, NodeDefinition, ParsedModule } from './definitions.js';
import type { ModuleText } from './find-modules.js';
import { CONFORMANCE_MACROS, parseDefinition, VALUE_MACROS } from './parse-definition.js';
import { respell } from './respell.js';
import { SmiSyntaxError, TokenReader } from './token-reader.js';
import { tokenize, type Token } from './tokenize.js';

export interface ParseOptions {
  readonly file: string;
  readonly maxNesting: number;
  readonly warn: (warning: Diagnostic) => void;
}

/** Words that can stand before `::=` or a macro's name without being the name defined. */
const NOT_NAMES = new Set(['IDENTIFIER', 'STRING', 'INTEGER', 'SYNTAX', 'IMPORTS', 'FROM']);
const CLAUSES_OF_ONE_WORD = new Set(['STATUS', 'ACCESS', 'MAX-ACCESS', 'ENTERPRISE', 'SYNTAX']);

function startsDefinition(reader: TokenReader): boolean {
  const { kind, text } = reader.peek();
  if (kind !== 'name' || NOT_NAMES.has(text) || VALUE_MACROS.has(text)) return false;
  if (CLAUSES_OF_ONE_WORD.has(reader.peek(-1).text)) return false;
  if (reader.sees(text, '::=')) return reader.peek(2).kind !== 'number';
  const macro = reader.peek(1);
  if (macro.kind !== 'name') return false;
  if (VALUE_MACROS.has(macro.text) || macro.text === 'TEXTUAL-CONVENTION') {
    return !/^(?:,|FROM|MACRO)$/.test(reader.peek(2).text);
  }
  return reader.sees(text, 'OBJECT', 'IDENTIFIER', '::=') || macro.text === 'MACRO';
}

function parseImports(reader: TokenReader): Import[] {
  const imports: Import[] = [];
  let names: string[] = [];
  while (!reader.atEnd && !reader.accept(';') && !reader.sees('END')) {
    if (names.length === 0 && startsDefinition(reader)) break;
    const { kind, text, line } = reader.next();
    if (text === ',' && /^(?:,|FROM|;)$/.test(reader.peek().text)) {
      reader.warn('ignored a stray comma', line);
    }
    if (kind !== 'name') continue;
    if (text !== 'FROM') names.push(text);
    else if (reader.peek().kind === 'name') {
      imports.push({ from: reader.next().text, names, line });
      names = [];
    }
  }
  return imports;
}

/** Takes the tokens up to the next definition, so that one fault spoils one definition. */
function takeSection(reader: TokenReader, { file, maxNesting }: ParseOptions): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  do {
    const token = reader.next();
    if (token.kind === 'symbol')
      depth += Number('{('.includes(token.text)) - Number('})'.includes(token.text));
    if (depth > maxNesting) {
      const message = `brackets nest deeper than the limit of ${maxNesting}`;
      throw new InputError({ message, file, line: token.line });
    }
    tokens.push(token);
  } while (
    !reader.atEnd &&
    (!reader.sees('END') || (depth > 0 && reader.sees('END', '('))) &&
    !reader.sees('IMPORTS') &&
    !startsDefinition(reader)
  );
  return tokens;
}

/** Text between definitions is harmless, unless it is what remains of one. */
function leftOver(section: TokenReader, tokens: readonly Token[]): Definition[] {
  while (section.accept(';') || section.accept(','));
  if (section.atEnd) return [];
  const { text, line } = section.peek();
  const rest = tokens.slice(section.position);
  // A stray quotation mark turns definitions into text. A named number, such as
  // `limit INTEGER ::= 600`, has no translation.
  const assigns = (token: Token, at: number) =>
    token.text.includes('::=') && rest[at - 1]?.text !== 'INTEGER';
  if (rest.some(assigns)) {
    const fault = `expected a definition such as "name OBJECT-TYPE" but found ${quoted(text)}`;
    return [{ kind: 'broken', name: '', line, fault }];
  }
  section.warn(`ignored ${quoted(text)}, which is part of no definition`, line);
  return [];
}

function parseSection(
  tokens: Token[],
  warn: TokenReader['warn'],
  named: NodeDefinition[],
): Definition[] {
  const section = new TokenReader(tokens, warn);
  const [name, macro] = [section.peek().text, section.peek(1).text];
  try {
    const definitions = startsDefinition(section) ? [parseDefinition(section, named)] : [];
    return [...definitions, ...leftOver(section, tokens)];
  } catch (error) {
    if (!(error instanceof SmiSyntaxError)) throw error;
    const fault = `in ${quoted(name)}: ${error.message}`;
    if (!CONFORMANCE_MACROS.has(macro)) return [{ kind: 'broken', name, line: error.line, fault }];
    warn(`ignored a conformance statement: ${fault}`, error.line);
    return [];
  }
}

function skipPast(reader: TokenReader, word: string): void {
  while (!reader.atEnd && !reader.accept(word)) reader.next();
}

export function parseModule({ name, body, line }: ModuleText, options: ParseOptions): ParsedModule {
  const warn = (message: string, at: number) =>
    options.warn({ message, file: options.file, line: at });
  const reader = new TokenReader(respell(tokenize(body, line), warn), warn);
  const imports: Import[][] = [];
  const definitions: Definition[] = [];
  const named: NodeDefinition[] = [];
  while (!reader.atEnd && !reader.sees('END')) {
    if (reader.accept('IMPORTS')) imports.push(parseImports(reader));
    else if (reader.accept('EXPORTS')) skipPast(reader, ';');
    else if (reader.peek(1).text === 'MACRO') skipPast(reader, 'END');
    else definitions.push(...parseSection(takeSection(reader, options), warn, named));
  }
  if (reader.atEnd)
    warn(`module ${quoted(name)} has no END; is the file complete?`, reader.peek().line);
  const defined = new Set(definitions.map((definition) => definition.name));
  const inPassing = named.filter((node) => !defined.has(node.name) && defined.add(node.name));
  return { name, imports: imports.flat(), definitions: definitions.concat(inPassing) };
}
