// Recovers an object's SMI SYNTAX from the YANG type that RFC 6643 gave it.
import {
  displayHintOf,
  isTextHint,
  spelledOutSize,
  type Bounds,
  type LeafSchema,
  type YangType,
} from '../../yang/index.js';
import {
  binaryConversion,
  bitsConversion,
  enumerationConversion,
  hintedConversion,
  numberConversion,
  OID_CONVERSION,
  type Conversion,
} from './conversions.js';
import { keptArgument } from './smi-extensions.js';
import type { NumberType } from './smi-value.js';

export interface Syntax extends Conversion {
  /** The leaf's type, with leafrefs followed. */
  readonly yangType: YangType;
  readonly hint?: string | undefined;
  /** The size of a string that has only one. */
  readonly fixedSize?: number | undefined;
  /** In an index, SMIv1's NetworkAddress starts with the arc 1 (RFC 1212 4.1.6). */
  readonly isNetworkAddress?: boolean;
  /** The numbers of an enumeration. */
  readonly labels?: ReadonlyMap<string, number>;
}

const TRUTH_VALUES = new Map([
  ['true', 1],
  ['false', 2],
]);

const NUMBER_TYPES = new Map<string, NumberType>([
  ['Integer32', 'INTEGER'],
  ['Unsigned32', 'Gauge32'],
  ['Gauge32', 'Gauge32'],
  ['Counter32', 'Counter32'],
  ['Counter64', 'Counter64'],
  ['TimeTicks', 'TimeTicks'],
  // The types of RFC 6643 appendix A that their YANG built-in type does not tell.
  ['ietf-yang-types:zero-based-counter32', 'Gauge32'],
  ['ietf-yang-types:counter32', 'Counter32'],
  ['ietf-yang-types:timeticks', 'TimeTicks'],
  ['ietf-inet-types:dscp', 'INTEGER'],
  ['ietf-inet-types:ipv6-flow-label', 'INTEGER'],
]);

const typedefsOf = (type: YangType) => type.typedefs.map(({ module, name }) => `${module}:${name}`);

function numberTypeOf(leaf: LeafSchema, type: YangType): NumberType {
  const names = [keptArgument(leaf, 'syntax') ?? '', ...typedefsOf(type)];
  const named = names.flatMap((name) => NUMBER_TYPES.get(name) ?? [])[0];
  if (named || type.kind !== 'integer') return named ?? 'INTEGER';
  if (type.name === 'uint64') return 'Counter64';
  return type.name.startsWith('int') ? 'INTEGER' : 'Gauge32';
}

function onlyLength(length: Bounds | undefined): number | undefined {
  const [first, ...others] = length?.intervals ?? [];
  return first && first[0] === first[1] && others.length === 0 ? Number(first[0]) : undefined;
}

/** YANG's `length` counts characters, so our translation keeps SIZE in an extension. */
function fixedSizeOf(leaf: LeafSchema, type: YangType & { kind: 'string' }, hint: string) {
  if (keptArgument(leaf, 'syntax') === undefined) {
    return isTextHint(hint) ? onlyLength(type.length) : spelledOutSize(hint);
  }
  const [, size] = /^(\d+)(?:\.\.\1)?$/.exec(keptArgument(leaf, 'size') ?? '') ?? [];
  return size === undefined ? undefined : Number(size);
}

function stringSyntax(leaf: LeafSchema, yangType: YangType & { kind: 'string' }): Syntax {
  const typedefs = typedefsOf(yangType);
  const hinted = (hint: string, fixedSize = fixedSizeOf(leaf, yangType, hint)): Syntax => ({
    ...hintedConversion('OCTET STRING', hint),
    yangType,
    hint,
    fixedSize,
  });
  const kept = keptArgument(leaf, 'syntax');
  if (kept === 'ObjectIdentifier' || typedefs.includes('ietf-yang-types:object-identifier')) {
    return { ...OID_CONVERSION, yangType };
  }
  if (kept?.endsWith('Address') || typedefs.includes('ietf-inet-types:ipv4-address')) {
    const address = { ...hinted('1d.', 4), ...hintedConversion('IpAddress', '1d.') };
    return { ...address, isNetworkAddress: kept === 'NetworkAddress' };
  }
  if (typedefs.includes('ietf-yang-types:mac-address')) return hinted('1x:', 6);
  if (typedefs.includes('ietf-yang-types:phys-address')) return hinted('1x:');
  return hinted(displayHintOf(leaf, yangType) ?? '255t');
}

/**
 * The syntaxes that a leaf's values may have: one, several for a union, or none for a type that
 * no MIB translates to.
 */
export function syntaxesOf(leaf: LeafSchema, yangType = leaf.type): Syntax[] {
  switch (yangType.kind) {
    case 'leafref':
      return yangType.target.kind === 'leaf' ? syntaxesOf(yangType.target) : [];
    case 'union':
      return yangType.members.flatMap((member) => syntaxesOf(leaf, member));
    case 'integer':
      return [
        {
          ...numberConversion(numberTypeOf(leaf, yangType)),
          yangType,
          hint: displayHintOf(leaf, yangType),
        },
      ];
    case 'boolean':
    case 'enumeration': {
      const labels = yangType.kind === 'boolean' ? TRUTH_VALUES : yangType.values;
      return [{ ...enumerationConversion(numberTypeOf(leaf, yangType), labels), yangType, labels }];
    }
    case 'bits':
      return [{ ...bitsConversion(yangType.positions), yangType }];
    case 'binary': {
      const isOpaque = typedefsOf(yangType).includes('ietf-yang-smiv2:opaque');
      const conversion = binaryConversion(isOpaque ? 'Opaque' : 'OCTET STRING');
      return [{ ...conversion, yangType, fixedSize: onlyLength(yangType.length) }];
    }
    case 'string':
      return [stringSyntax(leaf, yangType)];
    default:
      return [];
  }
}
