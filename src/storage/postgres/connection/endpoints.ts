// A connection URL as psql reads it. pg knows neither lists of hosts nor falling back from TLS.
import pg from 'pg';
import { errorCode, InputError, messageOf } from '../../../base/index.js';

const URL_PARTS = /^postgres(?:ql)?:\/\/(?:([^/?]*)@)?([^/?]*)(\/[^?]*)?(?:\?(.*))?$/s;
const HOST_AND_PORT = /^(?:\[(.+)\]|([^:]*))(?::(\d*))?$/;

/** The modes to try in turn, for the two that may do with or without TLS. */
const FALLBACKS = new Map([
  ['prefer', ['require', 'disable']],
  ['allow', ['disable', 'require']],
]);
const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];
/** pg's own ways to ask for TLS. */
const TLS_PARAMETERS = ['ssl', 'sslcert', 'sslkey', 'sslrootcert', 'sslnegotiation'];

export interface Endpoints {
  /** For each host, the URLs to try: one, or one with TLS and one without. */
  readonly hosts: readonly (readonly string[])[];
  /** The hosts and the database, without the password. */
  readonly address: string;
  /** Whether a server that takes no writes is of no use, as `target_session_attrs` may say. */
  readonly needsPrimary: boolean;
}

const unusable = (why: string): InputError => new InputError(`cannot use the store: ${why}`);

function hostsIn(authority: string, parameters: URLSearchParams): [host: string, port: string][] {
  const named = authority.split(',').map((entry) => {
    const match = HOST_AND_PORT.exec(entry);
    if (!match) throw new TypeError('a port is not a number');
    return { host: decodeURIComponent(match[1] ?? match[2] ?? ''), port: match[3] ?? '' };
  });
  const hosts = parameters.get('host')?.split(',') ?? named.map(({ host }) => host);
  const ports = parameters.get('port')?.split(',') ?? named.map(({ port }) => port);
  if (ports.some((port) => !(Number(port) < 65536))) throw new TypeError('there is no such port');
  return hosts.map((host, index) => [host, ports[ports.length === 1 ? 0 : index] ?? '']);
}

/** The parameters that make pg follow the URL's `sslmode`, one set for each try. */
function tlsChoices(parameters: URLSearchParams): Record<string, string>[] {
  const asksForTls = TLS_PARAMETERS.some((name) => parameters.has(name));
  const mode = parameters.get('sslmode') ?? (asksForTls ? '' : process.env.PGSSLMODE || 'allow');
  if (parameters.get('sslrootcert') === 'system') parameters.delete('sslrootcert');
  if (mode === '') return [{}];
  if (mode === 'no-verify') return [{ sslmode: mode }];
  if (!SSL_MODES.includes(mode)) throw unusable(`sslmode is none of ${SSL_MODES.join(', ')}`);
  // psql would take any certificate. pg checks it, and those who rely on that must not lose it.
  const isLikePsql = parameters.get('uselibpqcompat') === 'true';
  if (mode === 'require' && !isLikePsql) return [{ sslmode: 'verify-full' }];
  // Anyone can get a certificate from a public authority, so there the host name must match too.
  if (mode === 'verify-ca' && !parameters.has('sslrootcert')) return [{ sslmode: 'verify-full' }];
  return (FALLBACKS.get(mode) ?? [mode]).map((sslmode) => ({ sslmode, uselibpqcompat: 'true' }));
}

function parse(url: string): Endpoints {
  const [, user = '', authority, path = '/', query] = URL_PARTS.exec(url) ?? [];
  if (authority === undefined) throw new TypeError('another scheme');
  const parameters = new URLSearchParams(query);
  const choices = tlsChoices(parameters);
  const hosts = hostsIn(authority, parameters).map(([host, port]) =>
    choices.map((tls) => {
      const own = new URLSearchParams({ ...Object.fromEntries(parameters), host, port, ...tls });
      return `postgres://${user && `${user}@`}${path}?${own.toString()}`;
    }),
  );
  const clients = hosts.map(([first]) => new pg.Client(first));
  const places = clients.map(({ host, port }) => `${host}:${port}`);
  return {
    hosts,
    address: `${places.join(',')}/${clients[0]?.database ?? ''}`,
    needsPrimary: /^(?:read-write|primary)$/.test(parameters.get('target_session_attrs') ?? ''),
  };
}

export function endpointsOf(url: string): Endpoints {
  try {
    return parse(url);
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const why = errorCode(cause) === 'ENOENT' ? messageOf(cause) : 'it is not a PostgreSQL URL';
    throw unusable(`${why}; give postgres://USER@HOST/DATABASE`);
  }
}
