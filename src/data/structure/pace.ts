const STEPS_PER_TURN = 32;

/** Counts the steps of one job across its recursion: `if (pace.isDue()) yield`. */
export class Pace {
  private steps = 0;

  isDue(steps = 1): boolean {
    if ((this.steps += steps) < STEPS_PER_TURN) return false;
    this.steps = 0;
    return true;
  }
}
