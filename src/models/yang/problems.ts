import { type Diagnostic, formatDiagnostic, InputError } from '../../base/text/input-error.js';
import { printable } from '../../base/text/printable.js';
import type { YangLimits } from './limits.js';
import type { Position } from './schema.js';

/** Collects the errors of one run, so that the user sees many at once, and bounds its work. */
export class Problems {
  readonly #errors: Diagnostic[] = [];
  readonly #reported = new Set<string>();
  readonly #warn: ((warning: Diagnostic) => void) | undefined;
  #statements = 0;

  constructor(
    readonly limits: YangLimits,
    warn?: (warning: Diagnostic) => void,
  ) {
    this.#warn = warn;
  }

  error(at: Partial<Position>, message: string): void {
    const error = diagnosticAt(at, message);
    if (!this.#isNew(error)) return;
    if (this.#errors.length >= this.limits.maxErrors) {
      this.stop({}, `stopped after ${this.limits.maxErrors} errors; mend these and try again`);
    }
    this.#errors.push(error);
  }

  warning(at: Position, message: string): void {
    const warning = diagnosticAt(at, message);
    if (this.#isNew(warning)) this.#warn?.(warning);
  }

  /** Ends the run at once, for a fault that leaves no way to go on. */
  stop(at: Partial<Position>, message: string): never {
    throw new InputError([...this.#errors, diagnosticAt(at, message)]);
  }

  /** Ends the run if it has errors, since the next stage would only add their echoes. */
  stopIfAny(): void {
    if (this.#errors.length > 0) throw new InputError(this.#errors);
  }

  /** Counts statements as they are expanded: a few lines of YANG can stand for billions. */
  spend(at: Position, statements: number): void {
    this.#statements += statements;
    if (this.#statements <= this.limits.maxStatements) return;
    this.stop(
      at,
      `the modules expand to more than ${this.limits.maxStatements} statements; load fewer, or raise the limit maxStatements`,
    );
  }

  checkNesting(at: Position, depth: number, what: string): void {
    if (depth <= this.limits.maxNesting) return;
    this.stop(
      at,
      `${what} nest more than ${this.limits.maxNesting} deep; flatten them, or raise the limit maxNesting`,
    );
  }

  // A grouping is compiled at each use, but its faults are told once.
  #isNew(diagnostic: Diagnostic): boolean {
    const text = formatDiagnostic(diagnostic);
    if (this.#reported.has(text)) return false;
    this.#reported.add(text);
    return true;
  }
}

function diagnosticAt({ file, line }: Partial<Position>, text: string): Diagnostic {
  const message = printable(text);
  return file === undefined ? { message } : { message, file, line };
}
