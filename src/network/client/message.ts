import { messageOf } from '../../base/util/message-of.js';
import { runNow } from '../../base/work/work.js';
import type { XmlElement } from '../../base/xml/element.js';
import { parseMessage } from '../../base/xml/parse-xml.js';
import { ConnectionError } from './errors.js';

/** What a server sent. It is decoded and parsed only if asked, so a large one costs little. */
export class Message {
  #element: XmlElement | undefined;

  constructor(readonly bytes: Buffer) {}

  get text(): string {
    return this.bytes.toString();
  }

  /** The root element. */
  get element(): XmlElement {
    try {
      return (this.#element ??= runNow(parseMessage(this.bytes)));
    } catch (cause) {
      const message = `the server sent XML that cannot be read: ${messageOf(cause)}`;
      throw new ConnectionError('protocol', message, { cause });
    }
  }
}
