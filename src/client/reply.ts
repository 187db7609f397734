import type { XmlElement } from '../xml/element.js';
import { childNamed, childrenNamed } from '../xml/query.js';
import type { RpcErrorDetails } from './errors.js';
import { Message } from './message.js';

function readError(error: XmlElement): RpcErrorDetails {
  const field = (name: string): string | undefined => childNamed(error, name)?.text.trim();
  const info = Array.from(childNamed(error, 'error-info')?.children ?? []);
  return {
    type: field('error-type') ?? '',
    tag: field('error-tag') ?? '',
    severity: field('error-severity') ?? 'error',
    appTag: field('error-app-tag'),
    path: field('error-path'),
    message: field('error-message'),
    info: info.map(({ name, text }) => ({ name, value: text.trim() })),
  };
}

/** An `<rpc-reply>`. */
export class Reply extends Message {
  /** The children of `<data>`. */
  get data(): XmlElement[] {
    return Array.from(childNamed(this.element, 'data')?.children ?? []);
  }

  /** Its `<rpc-error>`s. A reply that was not thrown as an `RpcError` has only warnings. */
  get errors(): RpcErrorDetails[] {
    if (!this.bytes.includes('rpc-error')) return [];
    return childrenNamed(this.element, 'rpc-error').map(readError);
  }
}
