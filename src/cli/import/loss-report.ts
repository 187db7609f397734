import { printable, shortened } from '../../base/index.js';
import { formatPath, type Path } from '../../data/index.js';

const MOST_SHOWN = 20;
const LONGEST_LINE = 400;

/** All that a twin lacks of its device. */
export class LossReport {
  readonly lines: string[] = [];
  /** The first loss of each kind, and how many there are like it. */
  readonly #kinds = new Map<string, { line: string; count: number }>();

  add(line: string, kind = line): void {
    this.lines.push(printable(line));
    const { count = 0, line: first = line } = this.#kinds.get(kind) ?? {};
    this.#kinds.set(kind, { line: first, count: count + 1 });
  }

  /** Hears of the nodes that are left out of one file. */
  of(file: string): (path: Path, reason: string) => void {
    return (path, reason) => {
      const node = formatPath(path.map(({ schema }) => ({ schema })));
      const kind = `${file} ${node} ${reason.replace(/"[^"]*"|\d+/g, '')}`;
      this.add(`${file}: ${formatPath(path)}: ${reason}`, kind);
    };
  }

  summary(fullReport: string): string[] {
    if (this.lines.length === 0) return ['Nothing was left out.'];
    const shown = [...this.#kinds.values()].slice(0, MOST_SHOWN).map(({ line, count }) => {
      const more = count > 1 ? ` (and ${count - 1} more like it)` : '';
      return `  ${printable(shortened(line, LONGEST_LINE))}${more}`;
    });
    return [
      `Left out (${this.lines.length} in all, listed in ${printable(fullReport)}):`,
      ...shown,
    ];
  }
}
