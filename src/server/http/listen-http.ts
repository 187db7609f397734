import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Registry } from 'prom-client';
import { messageOf, type Log } from '../../base/index.js';
import type { Supervisor } from '../fleet/supervisor.js';
import { listenFailure } from '../listen-failure.js';
import type { DeviceStatus } from '../server.js';
import { metricsOf } from './metrics.js';

const MOST_CONNECTIONS = 128;
const REQUEST_MS = 10_000;

type Answer = readonly [status: number, type: string, body: string];

function health(supervisors: readonly Supervisor[], good: readonly DeviceStatus[]): Answer {
  const devices: Partial<Record<DeviceStatus, number>> = {};
  for (const { status } of supervisors) devices[status] = (devices[status] ?? 0) + 1;
  const isGood = supervisors.every(({ status }) => good.includes(status));
  const body = JSON.stringify({ status: isGood ? 'ok' : 'unavailable', devices });
  return [isGood ? 200 : 503, 'application/json', `${body}\n`];
}

/** Serves /health, /ready and /metrics. */
export async function listenHttp(
  host: string,
  port: number,
  supervisors: readonly Supervisor[],
  log: Log,
) {
  const metrics = metricsOf(supervisors);
  async function answer({ method, url = '' }: IncomingMessage): Promise<Answer> {
    const [path] = url.split('?');
    if (method !== 'GET' && method !== 'HEAD') return [405, 'text/plain', 'use GET\n'];
    if (path === '/health') return health(supervisors, ['serving', 'standby']);
    if (path === '/ready') return health(supervisors, ['serving']);
    if (path === '/metrics') return [200, Registry.PROMETHEUS_CONTENT_TYPE, await metrics()];
    return [404, 'text/plain', 'there are /health, /ready and /metrics\n'];
  }
  const server = createServer({ requestTimeout: REQUEST_MS }, (request, response) => {
    void answer(request)
      .catch((error: unknown): Answer => [500, 'text/plain', `${messageOf(error)}\n`])
      .then(([status, type, body]) =>
        response.writeHead(status, { 'content-type': type }).end(body),
      );
  });
  server.maxConnections = MOST_CONNECTIONS;
  await once(server.listen({ host, port }), 'listening').catch((cause: unknown) => {
    throw listenFailure(cause, host, port, '--http-port');
  });
  server.on('error', (error) => log.error(`cannot accept an HTTP connection: ${error.message}`));
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
