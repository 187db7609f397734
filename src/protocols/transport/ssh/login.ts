import ssh2, {
  type AuthContext,
  type AuthenticationType,
  type KeyboardAuthContext,
  type PublicKeyAuthContext,
} from 'ssh2';
import type { Authenticator } from '../auth/authenticator.js';
import type { PasswordThrottle, Verdict } from '../auth/password-throttle.js';

export const LOGIN_METHODS: AuthenticationType[] = [
  'publickey',
  'password',
  'keyboard-interactive',
];

/** 'listed' and 'declined' answer the questions that clients ask before they really try. */
export type LoginOutcome = Verdict | 'listed' | 'declined' | 'abandoned';

export interface LoginChecks {
  readonly address: string;
  readonly authenticator: Authenticator;
  readonly throttle: PasswordThrottle;
}

/** Judges one authentication request (RFC 4252), the same way whether or not the user exists. */
export async function judgeLogin(request: AuthContext, checks: LoginChecks): Promise<LoginOutcome> {
  switch (request.method) {
    case 'password':
      return judgePassword(request.username, request.password, checks);
    case 'keyboard-interactive': {
      const answers = await askForPassword(request);
      if (answers instanceof Error) return 'abandoned';
      return judgePassword(request.username, answers[0], checks);
    }
    case 'publickey':
      return judgeKey(request, checks.authenticator);
    default:
      return 'declined';
  }
}

function askForPassword(request: KeyboardAuthContext): Promise<string[] | Error> {
  return new Promise((resolve) => request.prompt([{ prompt: 'Password: ', echo: false }], resolve));
}

async function judgePassword(
  user: string,
  password: unknown,
  { address, authenticator, throttle }: LoginChecks,
): Promise<Verdict> {
  // ssh2 passes on a request to change the password as an object.
  if (typeof password !== 'string') return 'wrong';
  return throttle.attempt({ address, user, password }, () =>
    authenticator.acceptsPassword(user, password),
  );
}

async function judgeKey(
  request: PublicKeyAuthContext,
  authenticator: Authenticator,
): Promise<LoginOutcome> {
  const { username, key, blob, signature, hashAlgo } = request;
  const parsed = ssh2.utils.parseKey(key.data);
  if (parsed instanceof Error || parsed.type !== key.algo) return 'declined';
  const usesSha1 = key.algo === 'ssh-dss' || (key.algo === 'ssh-rsa' && hashAlgo === undefined);
  if (usesSha1) return 'declined';
  const isListed = await authenticator.acceptsKey(username, key.data);
  if (!signature || !blob) {
    // The answer must name the algorithm that was asked about (RFC 4252 7), which ssh2 has lost.
    if (hashAlgo) key.algo = hashAlgo.replace('sha', 'rsa-sha2-');
    return isListed ? 'listed' : 'declined';
  }
  // A failure inside `verify` is returned as an Error, which is truthy.
  const verified: unknown = parsed.verify(blob, signature, hashAlgo);
  return isListed && verified === true ? 'right' : 'wrong';
}
