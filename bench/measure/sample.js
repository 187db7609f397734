const FEWEST_ROUNDS = 3;
/** A slow step stops short of the fewest rounds once it has taken this many times its share. */
const OVERRUN = 4;
const TURN_MS = 50;

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Times a step's `run`. `before` and `after` are not timed; `after` checks what `run` gave. */
export class Sampler {
  #times = [];
  #spentMs = 0;

  constructor(step, options) {
    this.step = step;
    this.options = options;
  }

  get isDone() {
    const { rounds, stepMs } = this.options;
    const done = this.#times.length;
    const hasTime = this.#spentMs < stepMs * (done < FEWEST_ROUNDS ? OVERRUN : 1);
    return done > 0 && (done >= rounds || !hasTime);
  }

  /** In ms. The first third of the rounds is a warm-up. */
  get median() {
    return median(this.#times.slice(Math.floor(this.#times.length / 3)));
  }

  /** A few rounds, and at least one. */
  async takeTurn() {
    const end = this.#spentMs + TURN_MS;
    do await this.#round();
    while (!this.isDone && this.#spentMs < end);
  }

  async #round() {
    const { before, run, after } = this.step;
    const round = this.#times.length;
    const began = performance.now();
    await before?.(round);
    const start = performance.now();
    const result = await run(round);
    this.#times.push(performance.now() - start);
    await after?.(result, round);
    this.#spentMs += performance.now() - began;
  }
}

/** The median time of a step that has the machine to itself. */
export async function sample(step, options) {
  const sampler = new Sampler(step, options);
  while (!sampler.isDone) await sampler.takeTurn();
  return sampler.median;
}
