import { formatDiagnostic, InputError, printable, type Diagnostic } from '../../base/index.js';
import type { YangLimits } from './limits.js';
import type { Position } from './schema.js';

/** What a lenient load gives up to get past a fault, from the most to the least. */
export const LOSSES = ['module', 'node', 'deviation', 'constraint', 'nothing'] as const;
export type Loss = (typeof LOSSES)[number];

export interface ModelFault extends Diagnostic {
  readonly loss: Loss;
}

/** A warning, or with a loss a fault. */
export type Report = Diagnostic & { readonly loss?: Loss };

export interface Listeners {
  readonly warn?: (warning: Diagnostic) => void;
  /** Makes the load lenient: it goes on past each fault, and tells of it here. */
  readonly onFault?: (fault: ModelFault) => void;
}

/** Faults in the modules that a lenient load would have gone past. */
export class ModelError extends InputError {}

/** Collects the errors of one run, so that the user sees many at once, and bounds its work. */
export class Problems {
  readonly isLenient: boolean;
  /** The statements expanded so far. */
  spent = 0;
  readonly #errors: Diagnostic[] = [];
  readonly #reported = new Set<unknown>();
  #isLoaded = false;
  #onlyWarns = false;
  #held: Report[] | undefined;

  constructor(
    readonly limits: YangLimits,
    private readonly listeners: Listeners = {},
  ) {
    this.isLenient = listeners.onFault !== undefined;
  }

  /** The caller goes on in either mode, giving up `loss`. */
  error(at: Partial<Position>, message: string, loss: Loss = 'constraint'): void {
    const error = diagnosticAt(at, message);
    if (!this.#isNew(formatDiagnostic(error))) return;
    if (this.isLenient) {
      // A grouping's fault has another path in its message at each use.
      if (this.#isNew(at)) this.#tell({ ...error, loss });
    } else if (this.#isLoaded || this.#onlyWarns) this.#tell(error);
    else if (this.#errors.length < this.limits.maxErrors) this.#errors.push(error);
    else {
      const last = `stopped after ${this.limits.maxErrors} errors; mend these and try again`;
      throw new ModelError([...this.#errors, { message: last }]);
    }
  }

  warning(at: Partial<Position>, message: string): void {
    const warning = diagnosticAt(at, message);
    if (this.#isNew(formatDiagnostic(warning))) this.#tell(warning);
  }

  /** Runs a check whose faults do not stop the modules from being served. */
  asWarnings<Result>(check: () => Result): Result {
    const before = this.#onlyWarns;
    this.#onlyWarns = true;
    try {
      return check();
    } finally {
      this.#onlyWarns = before;
    }
  }

  /** Ends the run at once, for a limit that leaves no way to go on. */
  stop(at: Partial<Position>, message: string): never {
    throw new InputError([...this.#errors, diagnosticAt(at, message)]);
  }

  /** Ends the run if it has errors, since the next stage would only add their echoes. */
  stopIfAny(): void {
    if (this.#errors.length > 0) throw new ModelError(this.#errors);
  }

  /** Keeps further warnings and faults back, until {@link release}. */
  hold(): readonly Report[] {
    return (this.#held = []);
  }

  /** Tells of `reports` in place of those that were kept back. */
  release(reports: readonly Report[]): void {
    this.#held = undefined;
    for (const report of reports) {
      this.#reported.add(formatDiagnostic(report));
      this.#tell(report);
    }
  }

  /** What is compiled from now on has been checked and counted already. */
  finishLoading(): void {
    this.stopIfAny();
    this.#isLoaded = true;
  }

  /** Counts statements as they are expanded: a few lines of YANG can stand for billions. */
  spend(at: Position, statements: number): void {
    this.spent += statements;
    if (this.spent <= this.limits.maxStatements || this.#isLoaded) return;
    this.stop(
      at,
      `the modules expand to more than ${this.limits.maxStatements} statements; load fewer, or raise the limit maxStatements`,
    );
  }

  checkNesting(at: Position, depth: number, what: string): void {
    if (depth <= this.limits.maxNesting || this.#isLoaded) return;
    this.stop(
      at,
      `${what} nest more than ${this.limits.maxNesting} deep; flatten them, or raise the limit maxNesting`,
    );
  }

  #tell(report: Report): void {
    const { loss } = report;
    if (this.#held) this.#held.push(report);
    else if (loss) this.listeners.onFault?.({ ...report, loss });
    else this.listeners.warn?.(report);
  }

  // A grouping is compiled at each use, but its faults are told once.
  #isNew(key: unknown): boolean {
    return this.#reported.size < this.#reported.add(key).size;
  }
}

function diagnosticAt({ file, line }: Partial<Position>, text: string): Diagnostic {
  const message = printable(text);
  return file === undefined ? { message } : { message, file, line };
}
