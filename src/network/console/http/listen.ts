import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError, messageOf } from '../../../base/index.js';
import { ClientError } from '../../client/errors.js';
import { admit, HttpError, SECURITY_HEADERS } from './guard.js';
import { pageFiles } from './page-files.js';

const MOST_CONNECTIONS = 128;
const MOST_BODY_BYTES = 64 * 1024;
const REQUEST_MS = 10_000;

export interface Call {
  readonly query: URLSearchParams;
  readonly body: unknown;
  /** For a reply that comes in pieces, in place of a result. */
  readonly stream: (type: string) => ServerResponse;
}

/** By method and path, such as `GET /api/runs`. What a route returns is sent as JSON. */
export type Routes = ReadonlyMap<string, (call: Call) => unknown>;

async function bodyOf(request: IncomingMessage): Promise<unknown> {
  if (request.method !== 'POST') return undefined;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MOST_BODY_BYTES)
      throw new HttpError(413, 'the request is too big');
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new HttpError(400, 'the request is not JSON');
  }
}

function statusOf(error: unknown): number {
  if (error instanceof HttpError) return error.status;
  if (error instanceof InputError) return 422;
  return error instanceof ClientError ? 502 : 500;
}

function head(response: ServerResponse, status: number, type: string): ServerResponse {
  return response.writeHead(status, {
    ...SECURITY_HEADERS,
    'content-type': `${type}; charset=utf-8`,
  });
}

/** Serves the page and its routes on loopback. */
export async function listen(port: number, token: string, routes: Routes) {
  const files = await pageFiles(token);
  const ownPort = () => (server.address() as AddressInfo).port;

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { pathname, searchParams: query } = admit(request, ownPort(), token);
    const file = request.method === 'GET' ? files.get(pathname) : undefined;
    if (file) return void head(response, 200, file.type).end(file.body);
    const route = routes.get(`${request.method ?? ''} ${pathname}`);
    if (!route) throw new HttpError(404, 'there is nothing at this address');
    const stream = (type: string) => head(response, 200, type);
    const result = await route({ query, body: await bodyOf(request), stream });
    if (!response.headersSent) head(response, 200, 'application/json').end(JSON.stringify(result));
  }

  const server = createServer({ requestTimeout: REQUEST_MS }, (request, response) => {
    answer(request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else head(response, statusOf(error), 'text/plain').end(`${messageOf(error)}\n`);
    });
  });
  server.maxConnections = MOST_CONNECTIONS;
  await once(server.listen({ host: '127.0.0.1', port }), 'listening');
  return {
    port: ownPort(),
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
