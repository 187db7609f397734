import type { IntegerName } from '../schema.js';
import type { ConcreteType } from '../values/alternatives.js';
import { fullBounds } from './bounds.js';
import type { TypeTemplate } from './type-template.js';

const integers = ([8, 16, 32, 64] as const).flatMap((bits) => {
  const half = 1n << BigInt(bits - 1);
  return [integer(`int${bits}`, -half, half - 1n), integer(`uint${bits}`, 0n, 2n * half - 1n)];
});

function integer(name: IntegerName, min: bigint, max: bigint): [string, ConcreteType] {
  return [name, { kind: 'integer', name, range: fullBounds(min, max), typedefs: [] }];
}

/** The built-in types that are whole without a substatement. */
export const PLAIN_TYPES: ReadonlyMap<string, ConcreteType> = new Map([
  ...integers,
  ['string', { kind: 'string', patterns: [], typedefs: [] }],
  ['binary', { kind: 'binary', typedefs: [] }],
  ['boolean', { kind: 'boolean', typedefs: [] }],
  ['empty', { kind: 'empty', typedefs: [] }],
  ['instance-identifier', { kind: 'instance-identifier', requireInstance: true, typedefs: [] }],
]);

/** The other built-in types, each with the substatement that defines it. */
export const DEFINING_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ['decimal64', 'fraction-digits'],
  ['enumeration', 'enum'],
  ['bits', 'bit'],
  ['identityref', 'base'],
  ['leafref', 'path'],
  ['union', 'type'],
]);

export const BUILT_IN_NAMES: readonly string[] = [
  ...PLAIN_TYPES.keys(),
  ...DEFINING_KEYWORDS.keys(),
];

/** The substatements that narrow a type of each kind (RFC 7950 9). */
export const RESTRICTIONS: Readonly<Record<TypeTemplate['kind'], readonly string[]>> = {
  integer: ['range'],
  decimal64: ['range'],
  string: ['length', 'pattern'],
  binary: ['length'],
  enumeration: ['enum'],
  bits: ['bit'],
  leafref: ['require-instance'],
  'instance-identifier': ['require-instance'],
  boolean: [],
  empty: [],
  identityref: [],
  union: [],
};

export const ANY_LENGTH = fullBounds(0n, 2n ** 64n - 1n);
