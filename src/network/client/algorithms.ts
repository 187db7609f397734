import type { Algorithms } from 'ssh2';
import { MODERN_ALGORITHMS } from '../../protocols/transport/index.js';

/** Weak, and all that some routers have. They come last, so a better one always wins. */
const OLDER = {
  kex: [
    'diffie-hellman-group14-sha1',
    'diffie-hellman-group-exchange-sha1',
    'diffie-hellman-group1-sha1',
  ],
  serverHostKey: ['ssh-rsa', 'ssh-dss'],
  cipher: ['aes192-ctr', 'aes256-cbc', 'aes192-cbc', 'aes128-cbc', '3des-cbc'],
  hmac: ['hmac-sha1-etm@openssh.com', 'hmac-sha1'],
} satisfies Algorithms;

const NONE = { kex: [], serverHostKey: [], cipher: [], hmac: [] };

/** What the client offers. Host keys of a type that is already known are asked for first. */
export function algorithmsFor(knownTypes: readonly string[], allowsOlder = false): Algorithms {
  const isKnown = (algorithm: string): number =>
    Number(knownTypes.includes(algorithm.startsWith('rsa-') ? 'ssh-rsa' : algorithm));
  const { kex, cipher, serverHostKey, hmac } = MODERN_ALGORITHMS;
  const older = allowsOlder ? OLDER : NONE;
  return {
    ...MODERN_ALGORITHMS,
    // The two that Lockstep's server lacks are sound too, and all that some others offer.
    kex: [...kex, 'diffie-hellman-group-exchange-sha256', ...older.kex],
    cipher: [...cipher, 'chacha20-poly1305@openssh.com', ...older.cipher],
    hmac: [...hmac, ...older.hmac],
    serverHostKey: [...serverHostKey, ...older.serverHostKey].sort(
      (a, b) => isKnown(b) - isKnown(a),
    ),
  };
}
