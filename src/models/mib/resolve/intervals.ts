import type { WrittenRange } from '../smi/definitions.js';

/** Ascending and disjoint, as YANG wants them. */
export type Intervals = readonly (readonly [min: bigint, max: bigint])[];

const compare = (a: bigint, b: bigint): number => Number(a > b) - Number(a < b);

/** MIN and MAX are the ends of `whole`. */
export function intervalsOf(written: readonly WrittenRange[], whole: Intervals): Intervals {
  const bound = (text: string) =>
    BigInt((text === 'MIN' ? whole[0]?.[0] : text === 'MAX' ? whole.at(-1)?.[1] : text) ?? 0);
  const ranges = written
    .map(([from, to]): [bigint, bigint] => [bound(from), bound(to)])
    .map((ends) => ends.sort(compare))
    .sort(([a], [b]) => compare(a, b));
  const merged: [bigint, bigint][] = [];
  for (const range of ranges) {
    const last = merged.at(-1);
    if (!last || range[0] > last[1]) merged.push(range);
    else if (range[1] > last[1]) last[1] = range[1];
  }
  return merged;
}

export function contains(outer: Intervals, inner: Intervals): boolean {
  let at = 0;
  return inner.every(([min, max]) => {
    while ((outer[at]?.[1] ?? max) < max) at++;
    return (outer[at]?.[0] ?? max + 1n) <= min;
  });
}

export function clipped(intervals: Intervals, [lowest, highest]: Intervals[number]): Intervals {
  return intervals
    .filter(([min, max]) => max >= lowest && min <= highest)
    .map(([min, max]) => [min < lowest ? lowest : min, max > highest ? highest : max]);
}

export function formatIntervals(intervals: Intervals): string {
  return intervals.map(([min, max]) => (min === max ? `${min}` : `${min}..${max}`)).join('|');
}
