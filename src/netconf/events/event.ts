import type { Notice } from '../../data/notice.js';

/** A notification that has happened. Its content is made when someone first wants it. */
export class Event {
  private content: Notice | (() => Notice);

  constructor(
    /** Milliseconds since the epoch. */
    readonly time: number,
    content: Notice | (() => Notice),
  ) {
    this.content = content;
  }

  get notice(): Notice {
    if (typeof this.content === 'function') this.content = this.content();
    return this.content;
  }
}
