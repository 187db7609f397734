import { memo } from '../../../base/index.js';
import type { Bounds, ErrorText } from '../schema.js';
import type { NameResolver } from './name-resolver.js';

/** Why a text is not of a type. Cheap to make, since a union meets one at each member it passes. */
export interface Misfit {
  /** Follows the quoted value in a sentence. */
  readonly explain: (text: string) => string;
  readonly restriction?: ErrorText | undefined;
}

/** Gives the canonical form of a text that has no whitespace to drop. */
export type Reader = (text: string, names: NameResolver) => string | Misfit;

export function misfit(reason: string, restriction?: ErrorText): Misfit {
  return { explain: () => reason, restriction };
}

const numberBounds = new WeakMap<Bounds, { min: number; max: number }[]>();

/** Exact for safe integers: rounding a bound beyond them cannot move it past one. */
export function numberCheck(restriction: Bounds): (value: number) => boolean {
  const bounds = memo(numberBounds, restriction, ({ intervals }) =>
    intervals.map(([min, max]) => ({ min: Number(min), max: Number(max) })),
  );
  return (value) => {
    for (const { min, max } of bounds) if (value <= max) return value >= min;
    return false;
  };
}

const MOST_LISTED = 12;

/** Names for a message: all of them, or the first few. */
export function listed(names: Iterable<string>): string {
  const all = [...names];
  const more = all.length > MOST_LISTED ? ` and ${all.length - MOST_LISTED} more` : '';
  return (all.slice(0, MOST_LISTED).join(', ') || '(none)') + more;
}
