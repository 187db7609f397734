export const formatCount = (count) => count.toLocaleString('en');

export const formatNumber = (value) =>
  value.toLocaleString('en', { maximumSignificantDigits: value < 1 ? 2 : 3 });

export const duration = (ms) =>
  ms < 1000 ? `${formatNumber(ms)} ms` : `${formatNumber(ms / 1000)} s`;

export const memory = (mebibytes) => `${formatCount(Math.round(mebibytes))} MiB`;

export const times = (ratio) => `${formatNumber(ratio)}×`;

export const shown = (figure, unit) =>
  typeof figure === 'number' ? unit(figure) : (figure ?? '–');

export const ratioOf = (a, b) =>
  typeof a === 'number' && typeof b === 'number' ? a / b : undefined;

export function verdict(figure, isMet) {
  if (typeof figure !== 'number') return 'not measured';
  return isMet(figure) ? 'met' : 'missed';
}

/** Markdown, with its columns lined up for a terminal. */
export function table([head, ...rows]) {
  const widths = head.map((_, column) =>
    Math.max(3, ...[head, ...rows].map((row) => row[column].length)),
  );
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
