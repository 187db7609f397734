import { memo, printable, quoted } from '../../base/index.js';
import { measurePattern, patternFault, PatternMatcher } from '../../models/yang/index.js';
import { NetconfError } from '../refusal.js';
import { tooMuchWork, type Budget } from './budget.js';

/** With its counted repeats written out. */
const LARGEST_PATTERN = 10_000;
const DEEPEST_PATTERN = 64;
const STEPS_TO_COMPILE_A_PART = 50;
/** A match cannot pause. */
const MOST_STEPS_PER_MATCH = 500_000;
const MOST_KEPT = 32;
const REMEDY = 'use a simpler pattern';

/** The patterns of `re-match` (RFC 7950 10.2.1) for one request. They may come from a client. */
export class Patterns {
  private readonly matchers = new Map<string, PatternMatcher>();

  constructor(private readonly budget: Budget) {}

  matches(text: string, pattern: string): boolean {
    if (this.matchers.size > MOST_KEPT) this.matchers.clear();
    const matcher = memo(this.matchers, pattern, () => this.compile(pattern));
    const verdict = matcher.matches(text, MOST_STEPS_PER_MATCH);
    if (verdict === undefined)
      throw tooMuchWork(`matches too long a value against ${quoted(pattern)}`, REMEDY);
    this.budget.spend(matcher.work);
    return verdict;
  }

  private compile(pattern: string): PatternMatcher {
    const { size, depth } = measurePattern(pattern.slice(0, LARGEST_PATTERN));
    if (pattern.length > LARGEST_PATTERN || !(size <= LARGEST_PATTERN) || depth > DEEPEST_PATTERN) {
      throw tooMuchWork(`has a pattern that is too large or too deep, ${quoted(pattern)}`, REMEDY);
    }
    this.budget.spend((size + pattern.length) * STEPS_TO_COMPILE_A_PART);
    const fault = patternFault(pattern);
    if (fault === undefined) return new PatternMatcher(pattern);
    throw new NetconfError(
      'invalid-value',
      `re-match needs an XML Schema pattern, which ${quoted(pattern)} is not: ${printable(fault)}`,
    );
  }
}
