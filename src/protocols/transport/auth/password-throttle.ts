import { SerialQueues } from '../../../base/index.js';
import { keyedDigest } from './keyed-digest.js';
import type { TransportLimits } from '../limits.js';

export type Verdict = 'right' | 'wrong' | 'blocked';

export interface Attempt {
  readonly address: string;
  readonly user: string;
  readonly password: string;
}

/**
 * Limits password guessing per address. The same wrong password counts once, so one slip in a run
 * against a whole fleet locks nobody out.
 */
export class PasswordThrottle {
  readonly #digest = keyedDigest();
  readonly #wrongGuesses = new Map<string, Set<string>>();
  readonly #byAddress = new SerialQueues<string>();

  constructor(
    private readonly limits: Pick<TransportLimits, 'failedLogins' | 'failedLoginSeconds'>,
  ) {}

  /** An address's attempts run one by one, or many at once would all get past the limit. */
  attempt(attempt: Attempt, check: () => Promise<boolean>): Promise<Verdict> {
    return this.#byAddress.run(attempt.address, () => this.#judge(attempt, check));
  }

  async #judge(attempt: Attempt, check: () => Promise<boolean>): Promise<Verdict> {
    const failures = this.#wrongGuesses.get(attempt.address)?.size ?? 0;
    if (failures >= this.limits.failedLogins) return 'blocked';
    if (await check()) return 'right';
    this.#remember(attempt.address, this.#digest(attempt.user, attempt.password));
    return 'wrong';
  }

  #remember(address: string, guess: string): void {
    const guesses = this.#wrongGuesses.get(address) ?? new Set();
    if (guesses.has(guess)) return;
    this.#wrongGuesses.set(address, guesses.add(guess));
    setTimeout(() => {
      guesses.delete(guess);
      if (guesses.size === 0) this.#wrongGuesses.delete(address);
    }, this.limits.failedLoginSeconds * 1000).unref();
  }
}
