const FEWEST_ROUNDS = 3;
/** A slow step stops short of the fewest rounds once it has taken this many times its share. */
const OVERRUN = 4;

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/**
 * The median time of `run` in ms. `before` and `after` are not timed; `after` is given the result
 * of `run`, to check. The first third of the rounds is a warm-up.
 */
export async function sample({ before, run, after }, { rounds, stepMs }) {
  const times = [];
  const began = performance.now();
  const hasTime = () =>
    performance.now() - began < stepMs * (times.length < FEWEST_ROUNDS ? OVERRUN : 1);
  do {
    const round = times.length;
    await before?.(round);
    const start = performance.now();
    const result = await run(round);
    times.push(performance.now() - start);
    await after?.(result, round);
  } while (times.length < rounds && hasTime());
  return median(times.slice(Math.floor(times.length / 3)));
}
