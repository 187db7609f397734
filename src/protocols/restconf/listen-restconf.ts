import type { IncomingMessage, ServerResponse } from 'node:http';
import { createServer } from 'node:https';
import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import { formatAddress, memo, messageOf, SerialQueue, type Log } from '../../base/index.js';
import type { Device } from '../../device/index.js';
import {
  handshakeMs,
  serverOptions,
  TlsListener,
  type Admission,
  type Authenticator,
  type TlsCredentials,
} from '../transport/index.js';
import { Exchange, type ExchangeLimits } from './exchange.js';
import { EntityTags } from './http/conditions.js';
import { Login } from './login.js';
import type { Site } from './resource.js';
import { describeRestconf } from './resources/monitoring.js';

const MOST_PIPELINED_REQUESTS = 64;
const MOST_HEADER_BYTES = 64 * 1024;

export interface RestconfOptions {
  readonly host: string;
  /** 0 picks a free port. */
  readonly port: number;
  /** Requests wait for it, so that the port can be taken before the device is loaded. */
  readonly device: Promise<Device>;
  readonly tls: TlsCredentials;
  readonly authenticator: Authenticator;
  readonly limits: ExchangeLimits;
  /** Whether a write to `/data` is saved to `startup` too. */
  readonly savesStartup: boolean;
  readonly log: Log;
}

export interface RestconfListener {
  readonly port: number;
  /** Stops listening and cuts the connections that are left. */
  close(): Promise<void>;
}

/** Serves the requests of one connection in order. */
class Connection {
  private readonly login: Login;
  private readonly requests = new SerialQueue();
  private waiting = 0;

  constructor(
    socket: TLSSocket,
    private readonly admission: Admission,
    private readonly options: RestconfOptions,
  ) {
    const { authenticator, tls, limits, log } = options;
    this.login = new Login(socket, admission, {
      authenticator,
      certToName: tls.certToName,
      limits: limits.transport,
      log,
    });
  }

  async serve(
    request: IncomingMessage,
    response: ServerResponse,
    site: Promise<Site>,
  ): Promise<void> {
    if (++this.waiting > MOST_PIPELINED_REQUESTS)
      this.admission.drop('too many requests wait for an answer');
    await this.requests.run(async () => {
      const ready = await site;
      if (!request.socket.destroyed)
        await new Exchange(request, response, ready, this.options.limits).serve(this.login);
    });
    this.waiting--;
  }
}

/** Serves RESTCONF (RFC 8040). Rejects with Node's own error, such as EADDRINUSE. */
export async function listenRestconf(options: RestconfOptions): Promise<RestconfListener> {
  const { host, tls, limits, savesStartup, log } = options;
  const { values } = limits.transport;
  const server = createServer({
    ...serverOptions(tls, values),
    maxHeaderSize: MOST_HEADER_BYTES,
    headersTimeout: Math.ceil(handshakeMs(values)),
    // A body may take as long as it keeps coming.
    requestTimeout: 0,
    connectionsCheckingInterval: Math.ceil(handshakeMs(values) / 4),
    keepAliveTimeout: Math.ceil(values.loginSeconds * 1000),
  });
  const listener = new TlsListener(server, limits.transport, log);
  const port = await listener.listen(host, options.port);
  const site = options.device.then((device): Site => {
    describeRestconf(device, `https://${formatAddress({ host, port })}`);
    return { device, savesStartup, tags: new EntityTags() };
  });
  const connections = new WeakMap<Socket, Connection>();
  const serve = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const { socket } = request;
    const admission = listener.admissionOf(socket);
    try {
      if (!admission || !(socket instanceof TLSSocket)) socket.destroy();
      else
        await memo(connections, socket, () => new Connection(socket, admission, options)).serve(
          request,
          response,
          site,
        );
    } catch (error) {
      admission?.drop(messageOf(error));
    }
  };
  // A client that asks first (Expect: 100-continue) is invited only once it has logged in.
  for (const event of ['request', 'checkContinue']) {
    server.on(
      event,
      (request: IncomingMessage, response: ServerResponse) => void serve(request, response),
    );
  }
  return { port, close: () => listener.close() };
}
