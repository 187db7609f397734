// The transport alone, with whatever a test wants behind it.
import { createAuthenticator } from '../../dist/protocols/transport/auth/authenticator.js';
import { generateHostKey, publicKeyOf } from '../../dist/protocols/transport/ssh/host-key.js';
import { listenSsh } from '../../dist/protocols/transport/ssh/listen-ssh.js';
import { hashPassword } from '../../dist/protocols/transport/auth/password-hash.js';
import { SharedLimits } from '../../dist/protocols/transport/shared-limits.js';

const [hostKey, privateKey] = [generateHostKey(), generateHostKey()];
const passwordHash = await hashPassword('secret');

export const ALICE = { user: 'alice', password: 'secret', hostKey: publicKeyOf(hostKey) };
export const ALICES_KEY = privateKey;

/** Sends each message back, and tells of a framing error before it closes. */
export async function echo(channel) {
  try {
    for (let message; (message = await channel.receive());) await channel.send(message.toString());
  } catch (error) {
    void channel.send(error.reason);
  }
  await channel.close();
}

/** A listener that knows alice, closed with the test. The result can be given to `connect`. */
export async function sshServer(t, { onSession = echo, limits, keys = [], ...options } = {}) {
  const credentials = { passwordHash, authorizedKeys: [publicKeyOf(privateKey), ...keys] };
  const listener = await listenSsh({
    ...{ host: '127.0.0.1', port: 0, hostKey, onSession },
    authenticator: createAuthenticator((user) => (user === 'alice' ? credentials : undefined)),
    limits: limits instanceof SharedLimits ? limits : new SharedLimits(limits),
    ...options,
  });
  t.after(() => listener.close());
  return { ...ALICE, host: listener.host, port: listener.port };
}
