import { NetconfError, NetconfErrors } from '../refusal.js';

export interface EditLimits {
  /** How many refusals of one edit or file are reported before it is given up as a whole. */
  readonly maxErrors: number;
}

const DEFAULT_EDIT_LIMITS: EditLimits = { maxErrors: 100 };

/** Ends the work at the first refusal, or gathers refusals so that the work can go on. */
export class ErrorLog {
  readonly errors: NetconfError[];

  constructor(
    private readonly options: {
      readonly continueOnError?: boolean;
      readonly limits?: Partial<EditLimits>;
    },
    earlier: readonly NetconfError[] = [],
  ) {
    this.errors = [...earlier];
  }

  /** Throws `thrown` again unless it is a refusal that the work may go on after. */
  report(thrown: unknown): void {
    if (!this.options.continueOnError || !(thrown instanceof NetconfError)) throw thrown;
    const maxErrors = this.options.limits?.maxErrors ?? DEFAULT_EDIT_LIMITS.maxErrors;
    if (this.errors.push(thrown) <= maxErrors) return;
    const message = `more than ${maxErrors} errors, so nothing was applied; mend these first`;
    const shown = this.errors.slice(0, maxErrors - 1);
    throw new NetconfErrors([...shown, new NetconfError('too-big', message)]);
  }
}
