import { messageOf, parseMessage, runNow, type XmlElement } from '../../base/index.js';
import { ConnectionError } from './errors.js';
import { repair } from './repair.js';

/** What a server sent. It is decoded and parsed only if asked, so a large one costs little. */
export class Message {
  #element: XmlElement | undefined;
  #hasReplacedCharacters = false;
  readonly #onReplaced: ((count: number) => void) | undefined;

  /** `onReplaced` is told how many characters parsing had to replace with U+FFFD, if any. */
  constructor(
    readonly bytes: Buffer,
    onReplaced?: (count: number) => void,
  ) {
    this.#onReplaced = onReplaced;
  }

  get text(): string {
    return this.bytes.toString();
  }

  /** Known once it has been parsed. */
  get hasReplacedCharacters(): boolean {
    return this.#hasReplacedCharacters;
  }

  /** The root element. */
  get element(): XmlElement {
    try {
      return (this.#element ??= this.#parse());
    } catch (cause) {
      const message = `the server sent XML that cannot be read: ${messageOf(cause)}`;
      throw new ConnectionError('protocol', message, { cause });
    }
  }

  #parse(): XmlElement {
    try {
      return runNow(parseMessage(this.bytes));
    } catch {
      const { bytes, replaced } = repair(this.bytes);
      const element = runNow(parseMessage(bytes));
      this.#hasReplacedCharacters = replaced > 0;
      if (replaced > 0) this.#onReplaced?.(replaced);
      return element;
    }
  }
}
