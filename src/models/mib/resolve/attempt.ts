import { InputError } from '../../../base/index.js';

/** What `action` returns, or undefined if it finds a fault in a MIB. */
export function attempt<Result>(
  action: () => Result,
  onFault?: (fault: InputError) => void,
): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onFault?.(error);
    return undefined;
  }
}
