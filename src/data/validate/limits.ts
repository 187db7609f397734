import { DEFAULT_XPATH_LIMITS, type XPathLimits } from '../xpath/budget.js';

export interface ValidationLimits extends XPathLimits {
  /** The most errors that one validation reports. */
  readonly errors: number;
}

export const DEFAULT_VALIDATION_LIMITS: ValidationLimits = { ...DEFAULT_XPATH_LIMITS, errors: 100 };

/** What each node visited and each rule checked adds to the budget, so that bulk loads pass. */
export const STEPS_PER_NODE = 200;
