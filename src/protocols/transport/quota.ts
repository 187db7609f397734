/** An amount that many users draw on. */
export class Quota {
  #used = 0;

  constructor(readonly size: number) {}

  /** False, with nothing taken, if `amount` is not there. */
  take(amount = 1): boolean {
    if (this.#used + amount > this.size) return false;
    this.#used += amount;
    return true;
  }

  giveBack(amount = 1): void {
    this.#used -= amount;
  }
}
