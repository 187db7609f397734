import { quoted } from '../../../base/index.js';
import type { Problems } from '../problems.js';
import type { Bounds } from '../schema.js';
import type { Statement } from '../syntax/statement.js';
import { formatDecimal, parseDecimal } from '../values/decimal.js';
import { errorTextOf } from './error-text.js';

type Interval = Bounds['intervals'][number];

export function fullBounds(min: bigint, max: bigint, fractionDigits = 0): Bounds {
  const intervals = [[min, max]] as const;
  const text = textOf(intervals, fractionDigits);
  return { text, intervals, errorMessage: undefined, errorAppTag: undefined };
}

/** Compiles a `range` or `length`, which may only narrow that of its base (RFC 7950 9.2.4). */
export function narrowBounds(
  base: Bounds,
  statement: Statement,
  fractionDigits: number,
  problems: Problems,
): Bounds {
  const intervals = parseIntervals(statement.argument, base, fractionDigits);
  const fault = typeof intervals === 'string' ? intervals : whyNotNarrower(intervals, base);
  if (typeof intervals !== 'string' && fault === undefined) {
    return { text: textOf(intervals, fractionDigits), intervals, ...errorTextOf(statement) };
  }
  problems.error(statement, `${statement.keyword} ${quoted(statement.argument)} ${fault ?? ''}`);
  return base;
}

function textOf(intervals: readonly Interval[], fractionDigits: number): string {
  const format = (bound: bigint): string => formatDecimal(bound, fractionDigits);
  return intervals
    .map(([min, max]) => (min === max ? format(min) : `${format(min)}..${format(max)}`))
    .join(' | ');
}

/** The intervals, or what is wrong with their text. */
function parseIntervals(text: string, base: Bounds, fractionDigits: number): Interval[] | string {
  const parseBound = (bound: string): bigint | undefined => {
    if (bound === 'min') return base.intervals[0]?.[0];
    if (bound === 'max') return base.intervals.at(-1)?.[1];
    return parseDecimal(bound, fractionDigits);
  };
  const intervals: Interval[] = [];
  for (const part of text.split('|')) {
    const bounds = part.split('..').map((bound) => parseBound(bound.trim()));
    const [min, max] = [bounds[0], bounds.at(-1)];
    if (min === undefined || max === undefined || bounds.length > 2) {
      const numbers = fractionDigits ? `numbers of up to ${fractionDigits} decimals` : 'integers';
      return `is malformed; write ${numbers}, min or max as in "1..10 | 20"`;
    }
    const previous = intervals.at(-1);
    if (min > max || (previous && min <= previous[1])) return 'must ascend and not overlap';
    intervals.push([min, max]);
  }
  return intervals;
}

function whyNotNarrower(intervals: readonly Interval[], base: Bounds): string | undefined {
  let index = 0;
  for (const [min, max] of intervals) {
    while ((base.intervals[index]?.[1] ?? min) < min) index++;
    const around = base.intervals[index];
    if (!around || min < around[0] || max > around[1]) {
      return `must lie within that of its base type, ${base.text}`;
    }
  }
  return undefined;
}
