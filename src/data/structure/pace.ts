const STEPS_PER_TURN = 32;

/** Counts the steps of one job across its recursion: `if (pace.isDue()) yield`. */
export class Pace {
  private steps = 0;

  isDue(): boolean {
    return ++this.steps % STEPS_PER_TURN === 0;
  }
}
