import type { ServerResponse } from 'node:http';
import type { Topic } from './api.js';

/** A run on a hundred devices gives hundreds of events, and the page needs to hear only once. */
const GATHER_MS = 200;
const RECONNECT_MS = 1000;

/** Tells open pages what to read again, as server-sent events. */
export class ChangeFeed {
  readonly #pages = new Set<ServerResponse>();
  readonly #pending = new Set<Topic>();

  get hasPages(): boolean {
    return this.#pages.size > 0;
  }

  add(page: ServerResponse): void {
    this.#pages.add(page.on('close', () => this.#pages.delete(page)));
    page.write(`retry: ${RECONNECT_MS}\n\n`);
  }

  tell(topic: Topic): void {
    if (this.#pending.size === 0) setTimeout(() => this.#flush(), GATHER_MS).unref();
    this.#pending.add(topic);
  }

  #flush(): void {
    const event = `data: ${JSON.stringify([...this.#pending])}\n\n`;
    this.#pending.clear();
    for (const page of this.#pages) {
      // A page that does not keep up is cut off. It reads everything again when it reconnects.
      if (page.writableNeedDrain) page.destroy();
      else page.write(event);
    }
  }
}
