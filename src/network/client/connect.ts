import { FramedChannel, FramingError } from '../../protocols/transport/index.js';
import { formatAddress, type Address } from '../../base/index.js';
import { Client } from './client.js';
import { withDeadline } from './deadline.js';
import { ConnectionError } from './errors.js';
import { Exchange } from './exchange.js';
import { exchangeHellos, type HelloOptions } from './hello.js';
import { openSsh, type SshLink } from './open-ssh.js';
import { NETCONF_TLS_PORT } from './protocol.js';
import { routeTo, type RouteOptions } from './route.js';

export interface ClientLimits {
  /** The time to connect, log in and exchange hellos. 0 waits for ever. */
  readonly connectTimeoutMs: number;
  /** The time for each reply, unless the request sets its own. 0 waits for ever. */
  readonly timeoutMs: number;
  /** The size of one reply. */
  readonly messageBytes: number;
}

const DEFAULT_CLIENT_LIMITS: ClientLimits = Object.freeze({
  connectTimeoutMs: 30_000,
  timeoutMs: 120_000,
  messageBytes: 1024 * 1024 * 1024,
});

export interface ConnectOptions extends RouteOptions, HelloOptions, Partial<ClientLimits> {
  /** Gives up connecting. It has no effect on a session that has begun. */
  readonly signal?: AbortSignal;
}

/** Where a session is to be, and how to get the bytes under it. */
interface Transport {
  readonly address: Address;
  open(cut: AbortSignal): Promise<SshLink & { readonly whyClosed?: () => ConnectionError }>;
}

function transportFor(options: ConnectOptions): Transport {
  const { host, port = NETCONF_TLS_PORT, tls, passphrase } = options;
  if (!tls) {
    const route = routeTo(options);
    return { address: route.device.address, open: (cut) => openSsh(route, cut) };
  }
  const address = { host, port };
  return {
    address,
    open: async (cut) => (await import('./open-tls.js')).openTls(address, { tls, passphrase }, cut),
  };
}

async function open(
  transport: Transport,
  options: ConnectOptions,
  cut: AbortSignal,
): Promise<Client> {
  const { timeoutMs = DEFAULT_CLIENT_LIMITS.timeoutMs } = options;
  const { messageBytes = DEFAULT_CLIENT_LIMITS.messageBytes } = options;
  const { link, server, whyClosed } = await transport.open(cut);
  const channel = new FramedChannel(link, { messageBytes });
  const hello = await exchangeHellos(channel, options).catch((error: unknown) => {
    const isClosed = error instanceof ConnectionError && error.reason === 'closed';
    throw isClosed && whyClosed ? whyClosed() : error;
  });
  return new Client(new Exchange(channel), {
    ...hello,
    server,
    timeoutMs,
    onWarning: options.onWarning,
  });
}

/**
 * Opens a session with any NETCONF server.
 *
 * @example
 * const client = await connect({ host: 'pe1', user: 'admin', password });
 * console.log((await client.getConfig()).text);
 * await client.close();
 */
export async function connect(options: ConnectOptions): Promise<Client> {
  const { signal, connectTimeoutMs: timeoutMs = DEFAULT_CLIENT_LIMITS.connectTimeoutMs } = options;
  signal?.throwIfAborted();
  const transport = transportFor(options);
  const attempt = new AbortController();
  try {
    const what = `session with ${formatAddress(transport.address)}`;
    return await withDeadline(open(transport, options, attempt.signal), what, {
      signal,
      timeoutMs,
    });
  } catch (error) {
    attempt.abort();
    throw error instanceof FramingError ? new ConnectionError('protocol', error.message) : error;
  }
}
