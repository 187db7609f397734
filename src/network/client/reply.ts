import type { XmlElement } from '../../base/xml/element.js';
import { childNamed } from '../../base/xml/query.js';
import type { RpcErrorDetails } from './errors.js';
import { Message } from './message.js';
import { BASE } from './protocol.js';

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

/** Some devices put the errors of a commit inside an element of their own, such as `<commit-results>`. */
function errorsBelow(element: XmlElement): XmlElement[] {
  return Array.from(element.children).flatMap((child) =>
    child.name === 'rpc-error' && child.namespace === BASE ? [child] : errorsBelow(child),
  );
}

function errorsAt(child: XmlElement): XmlElement[] {
  if (child.name === 'rpc-error') return [child];
  return child.name === 'data' ? [] : errorsBelow(child);
}

const EDGE_BYTES = 512;
const OPENS_WITH_DATA = /^(?:<\?xml[^<>]*>\s*)?<[\w.:-]*rpc-reply[^<>]*>\s*<(?:[\w.-]+:)?data[\s>]/;
const CLOSES_WITH_DATA = /<\/(?:[\w.-]+:)?data>\s*<\/[\w.:-]*rpc-reply>\s*$/;

/** Errors stand beside a reply's one `<data>`, so a long reply need not be searched for them. */
function isLongAndAllData(bytes: Buffer): boolean {
  return (
    bytes.length > 2 * EDGE_BYTES &&
    OPENS_WITH_DATA.test(bytes.toString('latin1', 0, EDGE_BYTES)) &&
    CLOSES_WITH_DATA.test(bytes.toString('latin1', bytes.length - EDGE_BYTES))
  );
}

/** An `<rpc-reply>`. */
export class Reply extends Message {
  /** The children of `<data>`. */
  get data(): XmlElement[] {
    return Array.from(childNamed(this.element, 'data')?.children ?? []);
  }

  /** Its `<rpc-error>`s. A reply that was not thrown as an `RpcError` has only warnings. */
  get errors(): RpcErrorDetails[] {
    if (isLongAndAllData(this.bytes) || !this.bytes.includes('rpc-error')) return [];
    return Array.from(this.element.children).flatMap(errorsAt).map(readError);
  }
}
