import { childNamed, type XmlElement } from '../../base/index.js';
import { ConnectionError } from './errors.js';
import { Message } from './message.js';

/** A `<notification>` (RFC 5277 4). */
export class Notification extends Message {
  get eventTime(): string {
    return childNamed(this.element, 'eventTime')?.text.trim() ?? '';
  }

  /** The element that says what happened. */
  get event(): XmlElement {
    for (const child of this.element.children) if (child.name !== 'eventTime') return child;
    throw new ConnectionError('protocol', 'the server sent a notification with no event in it');
  }
}
