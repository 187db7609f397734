// What a SYNTAX or DISPLAY-HINT adds to the type that it names.
import { quoted } from '../../../base/index.js';
import type { Syntax } from '../smi/definitions.js';
import { clipped, contains, formatIntervals, intervalsOf } from './intervals.js';
import { allowedBy, EXTENTS, INT32, isNumber, isOctets, UINT32, type SmiType } from './smi-type.js';

type Warn = (message: string) => void;

const BIT_POSITIONS = [0n, 65535n * 8n - 1n] as const;
const OCTET_HINT = /^(?:\*\d+[xdoat][^\d*]{0,2}|\d+[xdoat][^\d*]?)+$/;
const LONGEST_HINT = 256;

/** Their rules go by the typedef, and a YANG 1.0 enumeration cannot be restricted. */
const KEPT_WHOLE = new Set(['RowStatus', 'StorageType', 'TruthValue']);

function distinctLabels(written: NonNullable<Syntax['labels']>, warn: Warn): Map<string, bigint> {
  const labels = new Map<string, bigint>();
  const values = new Set<string>();
  for (const [label, value] of written) {
    if (values.has(value)) {
      warn(`ignored the label ${quoted(label)}, since ${value} already has one`);
      continue;
    }
    const name = labels.has(label) ? `${label}_${value}` : label;
    if (name !== label)
      warn(`the label ${quoted(label)} is used twice; this one is now ${quoted(name)}`);
    labels.set(name, BigInt(value));
    values.add(value);
  }
  return labels;
}

function withLabels(type: SmiType, written: NonNullable<Syntax['labels']>, warn: Warn): SmiType {
  if (type.labels && type.conventions.some((name) => KEPT_WHOLE.has(name))) return type;
  const base = type.base === 'OctetString' ? 'Bits' : type.base;
  // In YANG a bit's name is an identifier, while an enum's may be any text.
  const named = written.map(
    ([label, value]) => [base === 'Bits' ? label.replace(/[^\w.-]/g, '_') : label, value] as const,
  );
  const labels = distinctLabels(named, warn);
  const [min, max] = base === 'Bits' ? BIT_POSITIONS : INT32;
  const fits = [...labels.values()].every((value) => value >= min && value <= max);
  if (fits && (base === 'Bits' || isNumber(type))) {
    return { base, labels, conventions: type.conventions };
  }
  warn(`ignored the labels, which do not fit the type ${base}`);
  const values = written.map(([, value]) => [value, value] as const);
  return isNumber(type) ? withBounds(type, { name: base, range: values }, warn) : type;
}

function withBounds(type: SmiType, { range, size }: Syntax, warn: Warn): SmiType {
  const written = range ?? size;
  if (!written) return type;
  const extent = EXTENTS.get(type.base);
  if (!extent || type.labels || (size && !isOctets(type))) {
    warn(`ignored a ${size ? 'SIZE' : 'range'}, which this type cannot have`);
    return type;
  }
  if (range && isOctets(type)) warn('took the range of a string as its SIZE');
  const bounds = intervalsOf(written, allowedBy(type));
  if (contains(allowedBy(type), bounds)) return { ...type, bounds, restricts: true };
  const fault = `${formatIntervals(bounds)} is not within ${formatIntervals(allowedBy(type))}`;
  const own = { ...type, parent: undefined, restricts: true };
  if (type.base === 'Integer32' && !contains([INT32], bounds) && contains([UINT32], bounds)) {
    warn(`${fault}; using Unsigned32`);
    return { ...own, base: 'Unsigned32', bounds };
  }
  const possible = clipped(bounds, extent);
  warn(`${fault}; using ${formatIntervals(possible.length > 0 ? possible : allowedBy(type))}`);
  return possible.length > 0 ? { ...own, bounds: possible } : type;
}

export function refineType(type: SmiType, syntax: Syntax, warn: Warn): SmiType {
  const refined = syntax.labels
    ? withLabels(type, syntax.labels, warn)
    : withBounds(type, syntax, warn);
  return refined.base === 'Bits' && !refined.labels ? { ...refined, base: 'OctetString' } : refined;
}

/** A hint turns octets into text (RFC 6643 section 2), so the type leaves a binary parent. */
export function withHint(type: SmiType, written: string, warn: Warn): SmiType {
  if (type.base !== 'OctetString') return isNumber(type) ? { ...type, hint: written } : type;
  const isValid = written.length <= LONGEST_HINT && OCTET_HINT.test(written);
  const letter = /^\d*([ast])$/i.exec(written.trim())?.[1]?.toLowerCase();
  const hint = isValid ? written : letter && `255${letter.replace('s', 'a')}`;
  if (!isValid) {
    const mended = hint === undefined ? 'ignored it' : `using "${hint}"`;
    warn(`the DISPLAY-HINT ${quoted(written)} is not one for a string; ${mended}`);
  }
  return hint === undefined || hint === type.hint ? type : { ...type, hint, parent: undefined };
}
