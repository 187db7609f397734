import type { TypeOfKind } from './alternatives.js';
import { type Misfit, misfit, numberCheck, type Reader } from './reader.js';

const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;
const NOT_BASE64 = misfit(
  'is not base64; write the octets as RFC 4648 does, such as AQ== for the single octet 1',
);

export function binaryReader({ length }: TypeOfKind<'binary'>): Reader {
  const fitsLength = length && numberCheck(length);
  const wrongLength: Misfit = {
    explain: (text) =>
      `has ${Buffer.from(text, 'base64').length} octets, but the length must be ${length?.text ?? ''}`,
    restriction: length,
  };
  return (written) => {
    let text = written;
    if (!BASE64.test(text)) {
      // Keys and certificates are usually wrapped.
      text = text.replace(/[ \t\r\n]+/g, '');
      if (!BASE64.test(text)) return NOT_BASE64;
    }
    if (text.length % 4 !== 0) return NOT_BASE64;
    const padding = text.endsWith('==') ? 2 : Number(text.endsWith('='));
    if (fitsLength && !fitsLength((text.length / 4) * 3 - padding)) return wrongLength;
    return hasSpareBits(text, padding) ? Buffer.from(text, 'base64').toString('base64') : text;
  };
}

/** Whether the bits after the last octet are not zero, as they are in the canonical form. */
function hasSpareBits(text: string, padding: number): boolean {
  if (padding === 0) return false;
  const clean = padding === 2 ? 'AQgw' : 'AEIMQUYcgkosw048';
  return !clean.includes(text.charAt(text.length - padding - 1));
}
