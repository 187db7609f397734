import type { ServerResponse } from 'node:http';
import { setImmediate } from 'node:timers/promises';

export interface Answer {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string>>;
  /** Pieces that are made as they are sent. Those of an event stream come as they happen. */
  readonly body?: Iterable<string | Buffer> | AsyncIterable<string>;
}

/** A body up to this size is sent whole, with its length. */
const LARGEST_WHOLE = 32 * 1024;

type Piece = string | Buffer;

/** Resolves when there is room for more, or the client has gone or has stalled. */
async function write(response: ServerResponse, piece: Piece, stallMs: number): Promise<void> {
  if (!response.write(piece) && !response.destroyed) {
    await new Promise<void>((resolve) => {
      const stall = setTimeout(() => response.destroy(), stallMs);
      const goOn = (): void => {
        clearTimeout(stall);
        response.off('drain', goOn).off('close', goOn);
        resolve();
      };
      response.on('drain', goOn).on('close', goOn);
    });
  }
  // The pause that keeps a long reply from holding the event loop.
  await setImmediate();
}

/** Throws what making the body throws. `headersSent` then tells if an error can still be sent. */
export async function send(
  response: ServerResponse,
  answer: Answer,
  stallMs: number,
): Promise<void> {
  const { status, body = [] } = answer;
  const headers = { 'Cache-Control': 'no-cache', ...answer.headers };
  const isStream = Symbol.asyncIterator in body;
  const isHead = response.req.method === 'HEAD';
  const held: Buffer[] = [];
  let length = 0;
  if (isStream) response.writeHead(status, headers).flushHeaders();
  for await (const piece of isStream && isHead ? [] : body) {
    if (response.destroyed) return;
    if (response.headersSent) await write(response, piece, stallMs);
    else {
      held.push(typeof piece === 'string' ? Buffer.from(piece) : piece);
      if ((length += Buffer.byteLength(piece)) <= LARGEST_WHOLE) continue;
      response.writeHead(status, headers);
      if (isHead) break;
      await write(response, Buffer.concat(held), stallMs);
    }
  }
  if (response.headersSent) response.end();
  else {
    const size = status === 204 || status === 304 ? {} : { 'Content-Length': length };
    response.writeHead(status, { ...headers, ...size }).end(Buffer.concat(held));
  }
}
