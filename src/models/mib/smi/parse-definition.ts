import { cluesIn } from './clues-in.js';
import type { Definition, NodeDefinition, OidValue, Syntax } from './definitions.js';
import { parseClauses, type Clauses } from './parse-clauses.js';
import { parseArc, parseOid } from './parse-oid.js';
import { parseSyntax } from './parse-syntax.js';
import { SmiSyntaxError, type TokenReader } from './token-reader.js';

export const CONFORMANCE_MACROS: ReadonlySet<string> = new Set([
  'OBJECT-GROUP',
  'NOTIFICATION-GROUP',
  'MODULE-COMPLIANCE',
  'AGENT-CAPABILITIES',
]);

export const VALUE_MACROS: ReadonlySet<string> = new Set([
  ...CONFORMANCE_MACROS,
  'MODULE-IDENTITY',
  'OBJECT-IDENTITY',
  'OBJECT-TYPE',
  'NOTIFICATION-TYPE',
  'TRAP-TYPE',
]);

interface Head {
  readonly name: string;
  readonly line: number;
}

function common(head: Head, { status, prose }: Clauses) {
  return { ...head, prose, ...(status === 'current' ? {} : { status }) };
}

function syntaxOf(clauses: Clauses, { line }: Head): Syntax {
  if (!clauses.syntax) throw new SmiSyntaxError('it has no SYNTAX clause', line);
  return clauses.syntax;
}

function parseType(reader: TokenReader, head: Head): Definition {
  if (!reader.accept('TEXTUAL-CONVENTION')) {
    return { kind: 'type', ...head, syntax: parseSyntax(reader) };
  }
  const clauses = parseClauses(reader);
  if (!clauses.syntax && !reader.atEnd) throw reader.expected('SYNTAX');
  const syntax = syntaxOf(clauses, head);
  return { kind: 'type', ...common(head, clauses), syntax, hint: clauses.hint };
}

/** RFC 3584 2.1.2 and 3.1: the generic traps have OIDs of their own. */
function parseTrapOid(reader: TokenReader, { enterprise }: Clauses, { line }: Head): OidValue {
  if (!enterprise) throw new SmiSyntaxError('it has no ENTERPRISE clause', line);
  const braced = reader.accept('{');
  const number = parseArc(reader);
  if (braced) reader.expect('}');
  if (enterprise.parent === 'snmp' && enterprise.arcs.length === 0) {
    return { parent: 'snmpModules', arcs: [1, 1, 5, number + 1] };
  }
  return { ...enterprise, arcs: [...enterprise.arcs, 0, number] };
}

function objectOf(head: Head, clauses: Clauses, oid: OidValue): Definition {
  const { access, units, index, implied, augments, defval, prose } = clauses;
  if (!access) throw new SmiSyntaxError('it has no MAX-ACCESS or ACCESS clause', head.line);
  const syntax = syntaxOf(clauses, head);
  const clues = cluesIn(prose.description ?? '', syntax.name);
  const row = { index, implied, augments };
  return {
    kind: 'object',
    ...common(head, clauses),
    oid,
    syntax,
    access,
    units,
    defval,
    ...row,
    ...clues,
  };
}

function parseMacro(reader: TokenReader, head: Head, named: NodeDefinition[]): Definition {
  const macro = reader.next().text;
  if (CONFORMANCE_MACROS.has(macro)) {
    while (!reader.atEnd && !reader.sees('::=')) reader.next();
    reader.expect('::=');
    return { kind: 'conformance', ...head, oid: parseOid(reader, named) };
  }
  const clauses = parseClauses(reader);
  if (!reader.accept('::=')) throw reader.expected('a clause or ::=');
  const oid = macro === 'TRAP-TYPE' ? parseTrapOid(reader, clauses, head) : parseOid(reader, named);
  if (macro === 'OBJECT-TYPE') return objectOf(head, clauses, oid);
  const shared = { ...common(head, clauses), oid };
  if (macro === 'OBJECT-IDENTITY') return { kind: 'identity', ...shared };
  if (macro !== 'MODULE-IDENTITY') {
    return { kind: 'notification', ...shared, objects: clauses.objects ?? [] };
  }
  const { revisions, lastUpdated } = clauses;
  if (lastUpdated !== undefined) revisions.push({ date: lastUpdated });
  return { kind: 'module', ...shared, revisions };
}

/** Reads one assignment. Nodes that its OID names in passing join `named`. */
export function parseDefinition(reader: TokenReader, named: NodeDefinition[]): Definition {
  const head = { line: reader.peek().line, name: reader.take('name', 'a name') };
  if (reader.accept('OBJECT', 'IDENTIFIER', '::=') || reader.sees('::=', '{')) {
    reader.accept('::=');
    return { kind: 'node', ...head, oid: parseOid(reader, named) };
  }
  if (reader.accept('::=') || reader.sees('TEXTUAL-CONVENTION')) return parseType(reader, head);
  return parseMacro(reader, head, named);
}
