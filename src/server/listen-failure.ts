import { errorCode, formatAddress, InputError, printable } from '../base/index.js';

const UNKNOWN_HOST = 'the host name is unknown; choose another with --host';

/** A failure to listen as one line with its remedy. `flag` is the one that sets the port. */
export function listenFailure(cause: unknown, host: string, port: number, flag: string): unknown {
  const reason = new Map<unknown, string>([
    ['EADDRINUSE', `the port is already in use; stop what uses it, or choose another with ${flag}`],
    ['EACCES', `this user may not use the port; choose one above 1023 with ${flag}`],
    ['EADDRNOTAVAIL', 'this machine has no such address; choose another with --host'],
    ['ENOTFOUND', UNKNOWN_HOST],
    ['EAI_AGAIN', UNKNOWN_HOST],
    ['EMFILE', 'too many files are open; raise the limit with ulimit -n'],
  ]).get(errorCode(cause));
  if (reason === undefined) return cause;
  return new InputError(printable(`cannot listen on ${formatAddress({ host, port })}: ${reason}`), {
    cause,
  });
}
