import { MAX_ARC, MAX_ARCS } from '../oid/oid.js';
import type { NodeDefinition, OidValue } from './definitions.js';
import { parseName } from './parse-syntax.js';
import { SmiSyntaxError, type TokenReader } from './token-reader.js';

export function parseArc(reader: TokenReader): number {
  const arc = Number(reader.peek().text);
  if (arc < 0 || arc > MAX_ARC) throw reader.expected(`a number from 0 to ${MAX_ARC}`);
  reader.take('number', 'a number');
  return arc;
}

/** Reads `{ iso org(3) 6 }`. A component like `org(3)` also names a node, which joins `named`. */
export function parseOid(reader: TokenReader, named: NodeDefinition[]): OidValue {
  reader.expect('{');
  const hasParent = reader.peek().kind === 'name' && reader.peek(1).text !== '(';
  const start = hasParent ? { parent: parseName(reader, 'a name') } : {};
  const arcs: number[] = [];
  while (!reader.accept('}')) {
    if (reader.accept('.') || reader.accept(',')) continue;
    const { kind, text: name, line } = reader.peek();
    const isNamed = kind === 'name' && reader.accept(name, '(');
    arcs.push(parseArc(reader));
    if (arcs.length > MAX_ARCS) {
      throw new SmiSyntaxError(`an OID has at most ${MAX_ARCS} numbers`, line);
    }
    if (!isNamed) continue;
    reader.expect(')');
    if (!reader.sees('}')) named.push({ kind: 'node', name, oid: { ...start, arcs: [...arcs] } });
  }
  if (!hasParent && arcs.length === 0) {
    throw new SmiSyntaxError('the OID is empty', reader.peek(-1).line);
  }
  return { ...start, arcs };
}
