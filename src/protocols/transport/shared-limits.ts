import { DEFAULT_TRANSPORT_LIMITS, type TransportLimits } from './limits.js';
import { PasswordThrottle } from './auth/password-throttle.js';
import type { ByteLink } from './framing/byte-link.js';
import { FramedChannel } from './framing/framed-channel.js';
import { Quota } from './quota.js';

/** The limits with what is used of them. Listeners that are given the same one share it. */
export class SharedLimits {
  readonly values: TransportLimits;
  readonly receiving: Quota;
  readonly sessions: Quota;
  readonly passwords: PasswordThrottle;
  readonly #logins: Quota;
  readonly #loginsByAddress = new Map<string, number>();

  constructor(overrides: Partial<TransportLimits> = {}) {
    this.values = { ...DEFAULT_TRANSPORT_LIMITS, ...overrides };
    this.receiving = new Quota(this.values.receivingBytes);
    this.sessions = new Quota(this.values.sessions);
    this.passwords = new PasswordThrottle(this.values);
    this.#logins = new Quota(this.values.logins);
  }

  /** The channel of a server's session, held to these limits. */
  frame(link: ByteLink): FramedChannel {
    const { messageBytes, stallSeconds } = this.values;
    const framed = new FramedChannel(link, { messageBytes, stallSeconds, budget: this.receiving });
    // Requests that nobody waits for any more are not worth carrying out.
    void framed.closed.then(() => framed.destroy());
    return framed;
  }

  /** Counts a login in progress, unless there are too many. */
  startLogin(address: string): boolean {
    const count = this.#loginsByAddress.get(address) ?? 0;
    if (count >= this.values.loginsPerAddress || !this.#logins.take()) return false;
    this.#loginsByAddress.set(address, count + 1);
    return true;
  }

  endLogin(address: string): void {
    const left = (this.#loginsByAddress.get(address) ?? 1) - 1;
    if (left > 0) this.#loginsByAddress.set(address, left);
    else this.#loginsByAddress.delete(address);
    this.#logins.giveBack();
  }
}
