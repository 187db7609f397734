import type { Bandwidth } from './service-plan.js';

const UNITS = ['', 'k', 'M', 'G', 'T'];

/** In bits a second. Undefined for text that is no bandwidth. */
export function parseBandwidth(given: Bandwidth): number | undefined {
  if (typeof given === 'number') return given >= 0 && given < Infinity ? given : undefined;
  const [, digits, unit] = /^(\d+(?:\.\d+)?) ?([kmgt]?)(?:bps|bit\/s|b\/s)?$/i.exec(given) ?? [];
  const power = UNITS.findIndex((known) => known.toLowerCase() === unit?.toLowerCase());
  // MB/s would be bytes, and eight times as much.
  return power < 0 || given.includes('B') ? undefined : Math.round(Number(digits) * 1000 ** power);
}

export function formatBandwidth(bitsPerSecond: number): string {
  const power = UNITS.findLastIndex((_, index) => index === 0 || bitsPerSecond >= 1000 ** index);
  return `${Number((bitsPerSecond / 1000 ** power).toFixed(6))}${UNITS[power] ?? ''}`;
}

/** What an LSP reserves. Devices count in whole kbit/s (MplsBitRate, RFC 3811). */
export function reservationOf(given: Bandwidth = 0): number {
  return Math.ceil((parseBandwidth(given) ?? 0) / 1000) * 1000;
}
