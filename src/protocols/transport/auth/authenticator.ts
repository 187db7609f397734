import { SerialQueue } from '../../../base/index.js';
import { keyedDigest } from './keyed-digest.js';
import { verifyPassword } from './password-hash.js';
import { blobOf } from '../ssh/public-key.js';

/** Decides who may log in. */
export interface Authenticator {
  acceptsPassword(user: string, password: string): Promise<boolean>;
  /** Whether `key`, in SSH's wire form, is the user's. The transport checks the signature. */
  acceptsKey(user: string, key: Buffer): Promise<boolean>;
}

export interface Credentials {
  /** A password that the server has in clear anyway. It replaces `passwordHash`. */
  readonly password?: string | undefined;
  /** From `hashPassword`. */
  readonly passwordHash?: string | undefined;
  /** From `parseAuthorizedKeys`. */
  readonly authorizedKeys?: readonly string[] | undefined;
}

type FindUser = (user: string) => Credentials | undefined | Promise<Credentials | undefined>;

const REMEMBERED_CHECKS = 1024;

/**
 * An authenticator that asks `findUser` at every login, so changes to users count at once. A
 * fleet's logins share one slow hash: its result is remembered under a keyed digest.
 */
export function createAuthenticator(findUser: FindUser): Authenticator {
  const digest = keyedDigest();
  const checks = new Map<string, Promise<boolean>>();
  const hashing = new SerialQueue();

  function check(key: string, password: string, hash: string | undefined): Promise<boolean> {
    // One hash at a time: the store's flushes need the same few threads.
    const result = hashing.run(() => verifyPassword(password, hash));
    result.catch(() => checks.delete(key));
    if (checks.size >= REMEMBERED_CHECKS) checks.clear();
    checks.set(key, result);
    return result;
  }

  return {
    async acceptsPassword(user, password) {
      const { password: known, passwordHash } = (await findUser(user)) ?? {};
      if (known && digest(known.normalize('NFC')) === digest(password.normalize('NFC')))
        return true;
      // A wrong password always costs a hash, so the time does not tell which users exist.
      const hash = known ? undefined : passwordHash;
      const key = digest(user, hash ?? '', password);
      return checks.get(key) ?? check(key, password, hash);
    },
    async acceptsKey(user, key) {
      const listed = (await findUser(user))?.authorizedKeys ?? [];
      return listed.some((line) => blobOf(line).equals(key));
    },
  };
}
