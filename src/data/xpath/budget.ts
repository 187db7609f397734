import type { Paced } from '../../base/index.js';
import { NetconfError } from '../refusal.js';

export interface XPathLimits {
  /** The work that one request may spend on XPath. A step is about one node looked at. */
  readonly xpathSteps: number;
}

export const DEFAULT_XPATH_LIMITS: XPathLimits = { xpathSteps: 20_000_000 };

const STEPS_PER_SLICE = 2000;
const MOST_STEPS_AT_ONCE = 1_000_000;

/** Counts the work of one request, to bound it and to say when others should have a turn. */
export class Budget {
  private spent = 0;
  private sliceEnd = STEPS_PER_SLICE;
  private allowed: number;
  private isGranting = true;

  constructor(private readonly limit: number) {
    this.allowed = limit;
  }

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent > this.allowed) throw tooMuchWork(`takes more than ${this.limit} steps`);
  }

  /** For work that cannot pause once it has begun. */
  spendAtOnce(steps: number): void {
    if (steps > MOST_STEPS_AT_ONCE)
      throw tooMuchWork('handles too many values or characters at once');
    this.spend(steps);
  }

  /** Allows more, so that the limit bounds the work beyond what the size of a request explains. */
  grant(steps: number): void {
    if (this.isGranting) this.allowed += steps;
  }

  endGrants(): void {
    this.isGranting = false;
  }

  /** Brings the next pause nearer, for work that is slow but done only once. */
  hurry(): void {
    this.sliceEnd -= STEPS_PER_SLICE / 100;
  }

  get isSliceOver(): boolean {
    return this.spent > this.sliceEnd;
  }

  /** Runs `work` to its end. A pause that it asks for is taken at the next chance. */
  withoutPause<T>(work: Paced<T>): T {
    for (let isOwed = false; ; isOwed = true) {
      const step = work.next();
      if (!step.done) continue;
      if (isOwed) this.sliceEnd = 0;
      return step.value;
    }
  }

  /** Spends a step. The caller must yield if the answer is true. */
  tick(): boolean {
    this.spend(1);
    if (!this.isSliceOver) return false;
    this.sliceEnd = this.spent + STEPS_PER_SLICE;
    return true;
  }
}

export function tooMuchWork(
  problem: string,
  remedy = 'name list entries by their keys, or ask for less at a time',
): NetconfError {
  return new NetconfError('resource-denied', `the XPath of this request ${problem}; ${remedy}`);
}
