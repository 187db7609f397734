import type { IncomingMessage } from 'node:http';
import { NoAnswer } from '../../../device/index.js';
import type { SharedLimits } from '../../transport/index.js';
import { RestconfError } from './restconf-error.js';

/** So much of a body is outside the budget: large requests cannot shut out ordinary ones. */
const FREE_BYTES = 64 * 1024;

export function hasBody({ headers }: IncomingMessage): boolean {
  return 'transfer-encoding' in headers || Number(headers['content-length']) > 0;
}

/** The rest of a refused body is skipped if it is small and on its way, and else not waited for. */
export function isLeftUnread(request: IncomingMessage): boolean {
  const { expect, 'content-length': length } = request.headers;
  const isSkipped = Number(length) <= FREE_BYTES && expect === undefined;
  return hasBody(request) && !request.complete && !isSkipped;
}

/** The bytes of one request's body, which count against the server's budget until `release`. */
export class Receiver {
  private charged = 0;

  constructor(
    private readonly request: IncomingMessage,
    private readonly limits: SharedLimits,
  ) {}

  /** `invite` tells a client that is waiting for it to go on. */
  async read(invite: () => void): Promise<Buffer> {
    const { request, limits } = this;
    this.checkSize(Number(request.headers['content-length'] ?? 0));
    invite();
    const chunks: Buffer[] = [];
    let length = 0;
    const stall = setTimeout(() => request.socket.destroy(), limits.values.stallSeconds * 1000);
    try {
      for await (const chunk of request.iterator({
        destroyOnReturn: false,
      }) as AsyncIterable<Buffer>) {
        stall.refresh();
        this.charge((length += chunk.length));
        chunks.push(chunk);
      }
    } catch (error) {
      throw error instanceof RestconfError ? error : new NoAnswer('the request was cut short');
    } finally {
      clearTimeout(stall);
    }
    return Buffer.concat(chunks);
  }

  release(): void {
    this.limits.receiving.giveBack(this.charged);
    this.charged = 0;
  }

  private checkSize(length: number): void {
    const { messageBytes } = this.limits.values;
    if (length <= messageBytes) return;
    throw new RestconfError(
      413,
      'too-big',
      `the body is over the limit of ${messageBytes} bytes; send it in parts`,
    );
  }

  private charge(length: number): void {
    this.checkSize(length);
    const { receiving } = this.limits;
    const wanted = Math.max(0, length - FREE_BYTES);
    if (!receiving.take(wanted - this.charged)) {
      const message = `the server is at its limit of ${receiving.size} bytes being received; try again shortly`;
      throw new RestconfError(409, 'resource-denied', message, { 'Retry-After': '1' });
    }
    this.charged = wanted;
  }
}
