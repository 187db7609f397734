const SOAK_FACTOR = 50;

/** Options for fast-check: the same cases each time, and many more of them in a soak run. */
export const seeded = (numRuns) => ({
  seed: 6241,
  numRuns: process.env.LOCKSTEP_SOAK ? numRuns * SOAK_FACTOR : numRuns,
});
