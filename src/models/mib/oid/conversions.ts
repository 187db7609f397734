// One conversion between canonical YANG values and SMI values for each kind of SYNTAX.
import { formatOctets, parseOctets } from '../../yang/index.js';
import { formatOid, parseOid } from './oid.js';
import type { NumberType, OctetsType, SmiType, SmiValue } from './smi-value.js';

export interface Conversion {
  readonly type: SmiType;
  /** Undefined if SNMP cannot carry the value. */
  toSmi(canonical: string): SmiValue | undefined;
  /** Text that is yet to be checked against the YANG type; undefined if there is none. */
  toText(value: SmiValue): string | undefined;
}

export function numberConversion(type: NumberType): Conversion {
  const fit = (number: bigint) =>
    type === 'INTEGER'
      ? BigInt.asIntN(32, number)
      : BigInt.asUintN(type === 'Counter64' ? 64 : 32, number);
  return {
    type,
    toSmi(canonical) {
      const number = BigInt(canonical);
      return fit(number) === number ? { type, number } : undefined;
    },
    toText: (value) => ('number' in value ? String(value.number) : undefined),
  };
}

export function enumerationConversion(
  type: NumberType,
  numbers: ReadonlyMap<string, number>,
): Conversion {
  const labels = new Map(Array.from(numbers, ([label, number]) => [BigInt(number), label]));
  return {
    type,
    toSmi(label) {
      const number = numbers.get(label);
      return number === undefined ? undefined : { type, number: BigInt(number) };
    },
    toText: (value) => ('number' in value ? labels.get(value.number) : undefined),
  };
}

function octetsConversion(
  type: OctetsType,
  toOctets: (canonical: string) => Buffer | undefined,
  toText: (octets: Buffer) => string | undefined,
): Conversion {
  return {
    type,
    toSmi(canonical) {
      const octets = toOctets(canonical);
      return octets && { type, octets };
    },
    toText: (value) => ('octets' in value ? toText(value.octets) : undefined),
  };
}

export function binaryConversion(type: OctetsType): Conversion {
  return octetsConversion(
    type,
    (base64) => Buffer.from(base64, 'base64'),
    (octets) => octets.toString('base64'),
  );
}

export function hintedConversion(type: OctetsType, hint: string): Conversion {
  return octetsConversion(
    type,
    (text) => parseOctets(hint, text),
    (octets) => formatOctets(hint, octets),
  );
}

/** Bit 0 is the high bit of the first octet, and every named bit is sent (RFC 3417 8). */
export function bitsConversion(positions: ReadonlyMap<string, number>): Conversion {
  const names = new Map(Array.from(positions, ([name, position]) => [position, name]));
  const highest = [...names.keys()].reduce((a, b) => Math.max(a, b), 0);
  const toOctets = (canonical: string) => {
    const octets = Buffer.alloc((highest >>> 3) + 1);
    for (const name of canonical.split(' ')) {
      const bit = positions.get(name);
      if (bit !== undefined) octets[bit >>> 3] = (octets[bit >>> 3] ?? 0) | (0x80 >> (bit & 7));
    }
    return octets;
  };
  const toText = (octets: Buffer) =>
    [...names]
      .filter(([bit]) => (octets[bit >>> 3] ?? 0) & (0x80 >> (bit & 7)))
      .map(([, name]) => name)
      .join(' ');
  return octetsConversion('OCTET STRING', toOctets, toText);
}

export const OID_CONVERSION: Conversion = {
  type: 'OBJECT IDENTIFIER',
  toSmi(canonical) {
    const oid = canonical === '' ? [] : parseOid(canonical);
    return oid && { type: 'OBJECT IDENTIFIER', oid };
  },
  toText: (value) => ('oid' in value ? formatOid(value.oid) : undefined),
};
