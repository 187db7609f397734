import { InputError } from '../base/index.js';

/** A command called wrongly, in a way that commander cannot see. The exit status is 2. */
export class UsageError extends InputError {
  override readonly name = 'UsageError';
}
