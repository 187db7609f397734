import { compile } from 'xspattern';
import { quoted } from '../../text/printable.js';
import { messageOf } from '../../work/message-of.js';
import { measurePattern } from '../../yang/definitions/pattern-text.js';
import { memo } from '../../yang/memo.js';
import { NetconfError } from '../netconf-error.js';
import type { Budget } from './budget.js';

/** Past this size, its repeats written out, a pattern is too slow or too deep to compile. */
const LARGEST_PATTERN = 20_000;
const STEPS_TO_COMPILE_A_CHARACTER = 20;

/** The patterns of `re-match` (RFC 7950 10.2.1) for one request. They may come from a client. */
export class Patterns {
  private readonly compiled = new Map<
    string,
    { size: number; matches: (text: string) => boolean }
  >();

  constructor(private readonly budget: Budget) {}

  matches(text: string, pattern: string): boolean {
    const { size, matches } = memo(this.compiled, pattern, () => this.prepare(pattern));
    // The matcher does not backtrack: at worst each part of the pattern meets each character.
    this.budget.spendAtOnce(text.length + ((text.length * size) >> 4));
    return matches(text);
  }

  private prepare(pattern: string) {
    const size = pattern.length > LARGEST_PATTERN ? Infinity : measurePattern(pattern).size;
    this.budget.spendAtOnce(
      size <= LARGEST_PATTERN ? size * STEPS_TO_COMPILE_A_CHARACTER : Infinity,
    );
    try {
      return { size, matches: compile(pattern) };
    } catch (error) {
      const cause =
        error instanceof RangeError ? 'it is nested too deeply' : quoted(messageOf(error));
      throw new NetconfError(
        'invalid-value',
        `re-match needs an XML Schema pattern, which ${quoted(pattern)} is not: ${cause}`,
      );
    }
  }
}
