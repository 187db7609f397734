import { once } from 'node:events';
import { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import ssh2 from 'ssh2';
import { formatAddress } from '../../base/index.js';
import { formatPublicKey } from '../../protocols/transport/index.js';
import { algorithmsFor } from './algorithms.js';
import { ConnectionError } from './errors.js';
import { hostKeyCheck } from './host-key-check.js';
import { loginMethods } from './login-methods.js';
import type { Hop } from './route.js';

export interface Login {
  readonly client: ssh2.Client;
  /** As `TYPE BASE64`. */
  readonly hostKey: string;
}

type SshError = Error & { level?: string; code?: string };

function remedyFor(cause: string, allowOlderAlgorithms = false): string {
  if (cause.includes('before handshake')) return '; check that the port is for NETCONF over SSH';
  if (!cause.includes('no matching') || allowOlderAlgorithms) return '';
  return '; for an old device, use allowOlderAlgorithms (--allow-older-algorithms)';
}

function explain(error: SshError, { address, user, allowOlderAlgorithms }: Hop): ConnectionError {
  const place = formatAddress(address);
  if (error.level === 'client-authentication') {
    const message = `${place} refused the login as ${user}; check the user and the password or key`;
    return new ConnectionError('login', message, { cause: error });
  }
  const reason = error.level === 'handshake' ? 'protocol' : 'unreachable';
  const cause = error.code === 'ECONNREFUSED' ? 'nothing listens there' : error.message;
  const message = `cannot connect to ${place}: ${cause}${remedyFor(cause, allowOlderAlgorithms)}`;
  return new ConnectionError(reason, message, { cause: error });
}

/** If the server cannot be reached, say that: a lab that is not running gives no password either. */
async function failWithoutLogin(hop: Hop, stream: Duplex): Promise<never> {
  try {
    if (stream instanceof Socket) await once(stream, 'connect');
  } catch (error) {
    throw explain(error as SshError, hop);
  } finally {
    stream.destroy();
  }
  const remedy =
    'give a password or a key (in a plan, passwordEnv or identity), or start an SSH agent; for a lab, give its folder with --data';
  throw new ConnectionError('login', `there is no way to log in as ${hop.user}; ${remedy}`);
}

/** Checks the host key and logs in. `open` gives the stream, once the options have been checked. */
export function logIn(hop: Hop, open: () => Duplex): Promise<Login> {
  const authHandler = loginMethods(hop);
  if (authHandler.length === 0) return failWithoutLogin(hop, open());
  const check = hostKeyCheck(hop.address, hop);
  return new Promise((resolve, reject) => {
    const [client, stream] = [new ssh2.Client(), open()];
    let hostKey: string | undefined;
    const fail = (error: Error): void => {
      reject(error);
      stream.destroy();
    };
    const hostVerifier = (key: Buffer): boolean => {
      try {
        // The check is made again at each new exchange of keys.
        if (hostKey === undefined) check.verify(key);
        hostKey ??= formatPublicKey(key);
        return hostKey === formatPublicKey(key);
      } catch (error) {
        reject(error instanceof Error ? error : new Error(String(error)));
        return false;
      }
    };
    client.on('error', (error: SshError) => {
      // Without its agent, ssh2 goes on to the next way to log in.
      if (error.level !== 'agent') fail(explain(error, hop));
    });
    client.on('close', () => {
      const message = `${formatAddress(hop.address)} closed the connection; its log may say why`;
      fail(new ConnectionError('closed', message));
    });
    client.on('ready', () => resolve({ client, hostKey: hostKey ?? '' }));
    client.connect({
      sock: stream,
      username: hop.user,
      authHandler,
      hostVerifier,
      readyTimeout: 0,
      algorithms: algorithmsFor(check.knownTypes, hop.allowOlderAlgorithms),
    });
  });
}
