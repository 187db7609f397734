import type { Bounds } from '../schema.js';
import type { TypeOfKind } from './alternatives.js';
import { formatDecimal, parseDecimal } from './decimal.js';
import { type Misfit, misfit, numberCheck, type Reader } from './reader.js';

const SAFE_DIGITS = 15;
const ZERO = 48;

export function integerReader({ range }: TypeOfKind<'integer'>): Reader {
  const isInRange = numberCheck(range);
  const malformed = misfit(`is not an integer in the range ${range.text}`);
  const finish = rangeReader(range, 0, malformed);
  return (text, names) => {
    if (isInRange(plainNumber(text))) return text;
    return finish(
      (names.notation === 'yang' ? parseHexOrOctal(text) : undefined) ?? parseDecimal(text, 0),
    );
  };
}

export function decimalReader({ range, fractionDigits }: TypeOfKind<'decimal64'>): Reader {
  const malformed = misfit(
    `is not a number with at most ${fractionDigits} decimals in the range ${range.text}`,
  );
  const finish = rangeReader(range, fractionDigits, malformed);
  return (text) => finish(parseDecimal(text, fractionDigits));
}

function rangeReader(
  range: Bounds,
  fractionDigits: number,
  malformed: Misfit,
): (value: bigint | undefined) => string | Misfit {
  const outOfRange = misfit(`is outside the range ${range.text}`, range);
  return (value) => {
    if (value === undefined) return malformed;
    const fits = range.intervals.some(([min, max]) => value >= min && value <= max);
    return fits ? formatDecimal(value, fractionDigits) : outOfRange;
  };
}

/** The value of a short run of digits that is canonical as it stands, as nearly all are; else NaN. */
function plainNumber(text: string): number {
  const { length } = text;
  if (length === 0 || length > SAFE_DIGITS || (length > 1 && text.charCodeAt(0) === ZERO))
    return NaN;
  let value = 0;
  for (let index = 0; index < length; index++) {
    const digit = text.charCodeAt(index) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** The further forms of a default in a module (RFC 7950 9.2.1). */
function parseHexOrOctal(text: string): bigint | undefined {
  const [, sign, hex, octal] =
    /^([+-]?)0(?:[xX]([\da-fA-F]{1,32})|([0-7]{1,32}))$/.exec(text) ?? [];
  if (sign === undefined) return undefined;
  const value = BigInt(hex === undefined ? `0o${octal ?? ''}` : `0x${hex}`);
  return sign === '-' ? -value : value;
}
