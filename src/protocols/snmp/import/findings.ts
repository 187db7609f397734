import { printable, quoted } from '../../../base/index.js';
import type { Loss } from '../walk/reading.js';

const HEADINGS = {
  dropped: 'Left out',
  moved: 'Moved from config.xml to state.xml',
  mended: 'Kept, although the agent breaks its MIB',
  uncovered: 'Not covered by any loaded MIB (add one with --mib)',
};

export type Outcome = keyof typeof HEADINGS;

/** Everything of one kind that happened to one object, with the first case as an example. */
export interface Finding extends Loss {
  readonly outcome: Outcome;
  readonly subject: string;
  readonly line: number | undefined;
  count: number;
}

const MOST_SHOWN = 200;
const LONGEST_MESSAGE = 400;

function describe({ outcome, subject, count, problem, example, line }: Finding): string {
  // The example of a moved row is the rule's own message.
  const shown = (text: string) =>
    outcome === 'moved' ? printable(text.slice(0, LONGEST_MESSAGE)) : quoted(text);
  const first = [line && `line ${line}`, example !== undefined && shown(example)]
    .filter(Boolean)
    .join(': ');
  const detail = [problem, first && `(${count > 1 ? 'first: ' : ''}${first})`]
    .filter(Boolean)
    .join(' ');
  return `  ${printable(subject)} (${count})${detail && ': '}${detail}`;
}

/** What an import could not take as it was, by object and count. */
export class Findings {
  private readonly byKind = new Map<string, Finding>();

  get all(): readonly Finding[] {
    return [...this.byKind.values()];
  }

  add(outcome: Outcome, subject: string, loss: Loss, line?: number): void {
    const kind = [outcome, subject, loss.problem].join('\n');
    const finding = this.byKind.get(kind) ?? { ...loss, outcome, subject, line, count: 0 };
    finding.count++;
    this.byKind.set(kind, finding);
  }

  lines(): string[] {
    return Object.entries(HEADINGS).flatMap(([outcome, heading]) => {
      const findings = this.all.filter((finding) => finding.outcome === outcome);
      if (findings.length === 0) return [];
      const more =
        findings.length > MOST_SHOWN ? [`  and ${findings.length - MOST_SHOWN} more`] : [];
      return [`${heading}:`, ...findings.slice(0, MOST_SHOWN).map(describe), ...more];
    });
  }
}
