import { setImmediate } from 'node:timers/promises';

/**
 * A computation that may be long. It yields every so often (a few hundred rows), which lets
 * {@link runPaced} give other sessions their turn.
 */
export type Paced<T> = Generator<undefined, T, undefined>;

const SLICE_MS = 10;

/** Runs `work` to its end without pausing. */
export function runNow<T>(work: Paced<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/**
 * Runs `work` in short slices, returning to the event loop between them. `beforeResuming` is told
 * the steps so far, and gives the work up by throwing.
 */
export async function runPaced<T>(
  work: Paced<T>,
  beforeResuming?: (steps: number) => void,
): Promise<T> {
  let sliceEnd = performance.now() + SLICE_MS;
  for (let steps = 1; ; steps++) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() > sliceEnd) {
      await setImmediate();
      beforeResuming?.(steps);
      sliceEnd = performance.now() + SLICE_MS;
    }
  }
}
