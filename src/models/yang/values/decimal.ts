const MOST_DIGITS = 20;

/** `text` times ten to the `fractionDigits`, if that is whole. With 0, it reads integers. */
export function parseDecimal(text: string, fractionDigits: number): bigint | undefined {
  const [, sign, digits, fraction] = /^([+-]?)(\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  if (digits === undefined || (fractionDigits === 0 && fraction !== undefined)) return undefined;
  const decimals = fraction ?? '';
  if (/[1-9]/.test(decimals.slice(fractionDigits))) return undefined;
  // One digit more than any type holds is out of range already, and BigInt is slow on long text.
  const whole = digits.replace(/^0+/, '').slice(0, MOST_DIGITS + 1);
  const scaled = BigInt(whole + decimals.slice(0, fractionDigits).padEnd(fractionDigits, '0'));
  return sign === '-' ? -scaled : scaled;
}

/** The canonical form of RFC 7950 9.3.2, or with no fraction digits that of an integer. */
export function formatDecimal(scaled: bigint, fractionDigits: number): string {
  if (fractionDigits === 0) return String(scaled);
  const digits = String(scaled < 0n ? -scaled : scaled).padStart(fractionDigits + 1, '0');
  const fraction = digits.slice(-fractionDigits).replace(/0+$/, '') || '0';
  return `${scaled < 0n ? '-' : ''}${digits.slice(0, -fractionDigits)}.${fraction}`;
}
