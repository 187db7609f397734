import { InputError } from './input-error.js';
import { quoted } from './printable.js';

export interface Address {
  readonly host: string;
  readonly port: number;
}

export function formatAddress({ host, port }: Address): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

/** Reads `HOST`, `HOST:PORT`, an IPv6 address or `[IPV6]:PORT`. */
export function parseAddress(text: string, defaultPort: number): Address {
  const [, host = text, digits] = /^(?:\[(.+)\](?::(\d+))?)$/.exec(text) ??
    /^([^:]+):([^:]*)$/.exec(text) ?? [text];
  const port = digits === undefined ? defaultPort : Number(digits);
  if (host !== '' && Number.isInteger(port) && port >= 1 && port <= 65535) return { host, port };
  throw new InputError(
    `${quoted(text)} is not an address; write HOST:PORT, with a port up to 65535`,
  );
}
