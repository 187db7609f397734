export type ValueType = 'node-set' | 'string' | 'number' | 'boolean';

interface Signature {
  readonly returns: ValueType;
  readonly fewest: number;
  readonly most: number;
  /** Whether the first argument must be a node-set. Anything converts to the other types. */
  readonly takesNodes: boolean;
}

function ofValues(returns: ValueType, fewest: number, most = fewest): Signature {
  return { returns, fewest, most, takesNodes: false };
}

function ofNodes(returns: ValueType, fewest: number, most = fewest): Signature {
  return { returns, fewest, most, takesNodes: true };
}

/** XPath 1.0 section 4 and RFC 7950 section 10. */
export const SIGNATURES = {
  last: ofValues('number', 0),
  position: ofValues('number', 0),
  count: ofNodes('number', 1),
  id: ofValues('node-set', 1),
  'local-name': ofNodes('string', 0, 1),
  'namespace-uri': ofNodes('string', 0, 1),
  name: ofNodes('string', 0, 1),
  string: ofValues('string', 0, 1),
  concat: ofValues('string', 2, Infinity),
  'starts-with': ofValues('boolean', 2),
  contains: ofValues('boolean', 2),
  'substring-before': ofValues('string', 2),
  'substring-after': ofValues('string', 2),
  substring: ofValues('string', 2, 3),
  'string-length': ofValues('number', 0, 1),
  'normalize-space': ofValues('string', 0, 1),
  translate: ofValues('string', 3),
  boolean: ofValues('boolean', 1),
  not: ofValues('boolean', 1),
  true: ofValues('boolean', 0),
  false: ofValues('boolean', 0),
  lang: ofValues('boolean', 1),
  number: ofValues('number', 0, 1),
  sum: ofNodes('number', 1),
  floor: ofValues('number', 1),
  ceiling: ofValues('number', 1),
  round: ofValues('number', 1),
  current: ofValues('node-set', 0),
  're-match': ofValues('boolean', 2),
  deref: ofNodes('node-set', 1),
  'derived-from': ofNodes('boolean', 2),
  'derived-from-or-self': ofNodes('boolean', 2),
  'enum-value': ofNodes('number', 1),
  'bit-is-set': ofNodes('boolean', 2),
} satisfies Record<string, Signature>;

export type FunctionName = keyof typeof SIGNATURES;

export function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(SIGNATURES, name);
}
