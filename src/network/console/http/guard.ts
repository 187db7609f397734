// Any web page that the user visits can send requests to loopback. These checks turn them away.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const SECURITY_HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

const digestOf = (text: string) => createHash('sha256').update(text).digest();

/** The request's address, if it comes from the console's own page or from someone with its token. */
export function admit({ headers, url = '' }: IncomingMessage, port: number, token: string): URL {
  // Another name for this address would be a site whose DNS has been pointed here.
  const hosts = [`127.0.0.1:${port}`, `localhost:${port}`];
  const { host = '', origin, authorization } = headers;
  if (!hosts.includes(host)) throw new HttpError(403, `use the address http://${hosts[0] ?? ''}/`);
  if (origin !== undefined && origin !== `http://${host}`) {
    throw new HttpError(403, 'requests from other sites are refused');
  }
  if (!url.startsWith('/')) throw new HttpError(400, 'the request has no path');
  const address = new URL(`http://${host}${url}`);
  const given = authorization?.replace(/^Bearer /, '') ?? address.searchParams.get('token') ?? '';
  if (!timingSafeEqual(digestOf(given), digestOf(token))) {
    throw new HttpError(401, 'open the whole address that lockstep printed, with its token');
  }
  return address;
}
