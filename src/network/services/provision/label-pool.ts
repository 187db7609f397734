import { createHash } from 'node:crypto';
import { InputError } from '../../../base/index.js';
import type { Forwarding } from '../routers/forwarding.js';

type Range = readonly [lowest: number, highest: number];

export const DEFAULT_LABELS: Range = [100_000, 999_999];

function without(ranges: readonly Range[], [low, high]: Range): Range[] {
  return ranges
    .flatMap(([from, to]): Range[] => [
      [from, Math.min(to, low - 1)],
      [Math.max(from, high + 1), to],
    ])
    .filter(([from, to]) => from <= to);
}

/** The incoming labels that are free on one device. */
export class LabelPool {
  readonly #taken: Set<number | undefined>;
  readonly #ranges: readonly Range[];
  readonly #size: number;

  constructor(
    private readonly device: string,
    { entries, pseudowires, reservedLabels }: Forwarding,
    private readonly range: Range = DEFAULT_LABELS,
  ) {
    this.#taken = new Set([...entries.keys(), ...pseudowires.map(({ inLabel }) => inLabel)]);
    // Where LDP may use the whole range, it shares it with static labels.
    const unreserved = reservedLabels.reduce(without, [range]);
    this.#ranges = unreserved.length > 0 ? unreserved : [range];
    this.#size = this.#ranges.reduce((sum, [from, to]) => sum + to - from + 1, 0);
  }

  /**
   * The first free label from a place that a hash of `id` picks. So a service gets the same label
   * whatever else the plan holds, and a label that was freed is seldom used again at once.
   */
  take(id: string): number {
    const start = createHash('sha256').update(`${this.device} ${id}`).digest().readUInt32BE();
    for (let step = 0; step < this.#size; step++) {
      const label = this.#labelAt((start + step) % this.#size);
      if (this.#taken.has(label)) continue;
      this.#taken.add(label);
      return label;
    }
    throw new InputError(
      `${this.device} has no free label from ${this.range.join(' to ')}; widen its labels in the plan`,
    );
  }

  #labelAt(position: number): number {
    let rest = position;
    for (const [from, to] of this.#ranges) {
      if (from + rest <= to) return from + rest;
      rest -= to - from + 1;
    }
    throw new RangeError(`there is no label at position ${position}`);
  }
}
