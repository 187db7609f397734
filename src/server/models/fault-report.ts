import type { Diagnostic } from '../../base/index.js';
import { LOSSES, type Loss, type ModelFault } from '../../models/yang/index.js';

export interface Reporter {
  readonly warn: (warning: Diagnostic) => void;
  /** Takes the full list of what a lenient load went past. */
  readonly detail?: (fault: Diagnostic) => void;
  /** Ends the summary, when that leaves faults out. */
  readonly howToListAll?: string;
}

const SHOWN = 5;

const OUTCOMES: Readonly<Record<Loss, string>> = {
  module: 'module left out',
  node: 'node left out',
  deviation: 'deviation ignored',
  constraint: 'constraint dropped',
  nothing: 'nothing lost',
};

/** Sums up what a lenient load went past: the counts, and the few faults that cost most. */
export class FaultReport {
  #faults: ModelFault[] | undefined = [];

  constructor(private readonly reporter: Reporter) {}

  /** A part that is compiled on demand may show a fault after the summary. */
  readonly add = (fault: ModelFault): void => {
    if (this.#faults) this.#faults.push(fault);
    else this.reporter.detail?.(withOutcome(fault));
  };

  print(): void {
    const { warn, detail, howToListAll } = this.reporter;
    const groups = LOSSES.map((loss) => this.#faults?.filter((one) => one.loss === loss) ?? []);
    const faults = groups.flat().map(withOutcome);
    this.#faults = undefined;
    if (faults.length === 0) return;
    faults.forEach((fault, index) => (index < SHOWN ? warn : detail)?.(fault));
    const counts = groups.flatMap((group) =>
      group[0] ? `${OUTCOMES[group[0].loss]}: ${group.length}` : [],
    );
    const more = faults.length > SHOWN && howToListAll ? `; ${howToListAll}` : '';
    const total = faults.length === 1 ? '1 fault' : `${faults.length} faults`;
    warn({ message: `went on past ${total} in the models (${counts.join(', ')})${more}` });
  }
}

function withOutcome({ loss, message, ...place }: ModelFault): Diagnostic {
  return { ...place, message: `${OUTCOMES[loss]}: ${message}` };
}
