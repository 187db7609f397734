import { NOT_XML_CHARACTER, printable } from '../../../base/index.js';
import type { Pattern } from '../schema.js';
import type { TypeOfKind } from './alternatives.js';
import { respelled } from './display-hint.js';
import { canonicalIpv4Prefix, canonicalIpv6Address, canonicalIpv6Prefix } from './ip-address.js';
import { type Misfit, misfit, numberCheck, type Reader } from './reader.js';
import { canonicalXPath } from './xpath-value.js';

type StringType = TypeOfKind<'string'>;

const UNWRITABLE = misfit('holds a character that XML cannot carry, such as a control code');
const NOT_AN_ADDRESS = misfit('is not a valid IP address or prefix');

const lowerCase: Reader = (text) => text.toLowerCase();

/** The typedefs whose descriptions give them a canonical form (RFC 6991). */
const CANONICAL_FORMS: ReadonlyMap<string, Reader> = new Map<string, Reader>([
  ['ietf-inet-types:ipv6-address', (text) => canonicalIpv6Address(text) ?? NOT_AN_ADDRESS],
  ['ietf-inet-types:ipv4-prefix', (text) => canonicalIpv4Prefix(text) ?? NOT_AN_ADDRESS],
  ['ietf-inet-types:ipv6-prefix', (text) => canonicalIpv6Prefix(text) ?? NOT_AN_ADDRESS],
  ['ietf-yang-types:phys-address', lowerCase],
  ['ietf-yang-types:mac-address', lowerCase],
  ['ietf-yang-types:hex-string', lowerCase],
  ['ietf-yang-types:uuid', lowerCase],
  ['ietf-yang-types:xpath1.0', canonicalXPath],
]);

export function stringReader(type: StringType): Reader {
  const check = restrictionCheck(type);
  const canonical = canonicalForm(type);
  return (text, names) => check(text) ?? canonical?.(text, names) ?? text;
}

function canonicalForm({ typedefs, keyHint }: StringType): Reader | undefined {
  const named = typedefs
    .map(({ module, name }) => CANONICAL_FORMS.get(`${module}:${name}`))
    .find(Boolean);
  return named ?? (keyHint === undefined ? undefined : (text) => respelled(keyHint, text));
}

function restrictionCheck(type: StringType): (text: string) => Misfit | undefined {
  const { length } = type;
  const fitsLength = length && numberCheck(length);
  const wrongLength: Misfit = {
    explain: (text) =>
      `has ${characterCount(text)} characters, but the length must be ${length?.text ?? ''}`,
    restriction: length,
  };
  const patterns = type.patterns.map((pattern) => ({
    pattern,
    mismatch: mismatchOf(pattern, type),
  }));
  return (text) => {
    if (NOT_XML_CHARACTER.test(text)) return UNWRITABLE;
    if (fitsLength && !fitsLength(characterCount(text))) return wrongLength;
    for (const { pattern, mismatch } of patterns) {
      if (pattern.matches(text) === pattern.inverted) return mismatch;
    }
    return undefined;
  };
}

function mismatchOf(pattern: Pattern, { typedefs: [typedef] }: StringType): Misfit {
  const rule = `must ${pattern.inverted ? 'not ' : ''}match the pattern ${printable(pattern.text)}`;
  return misfit(typedef ? `is not a valid ${typedef.name}, which ${rule}` : rule, pattern);
}

function characterCount(text: string): number {
  let count = text.length;
  for (let index = 0; index < text.length; index++) {
    if ((text.charCodeAt(index) & 0xfc00) === 0xdc00) count--;
  }
  return count;
}
