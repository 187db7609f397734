/** Node fires a longer timer at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A timer that may be set again, and for any length of time. */
export class Deadline {
  private timer: NodeJS.Timeout | undefined;

  set(ms: number, onReached: () => void): void {
    this.clear();
    const step = Math.max(0, Math.min(ms, LONGEST_TIMER_MS));
    this.timer = setTimeout(() => (ms > step ? this.set(ms - step, onReached) : onReached()), step);
  }

  clear(): void {
    clearTimeout(this.timer);
  }
}
