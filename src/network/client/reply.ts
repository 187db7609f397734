import { childNamed, type XmlElement } from '../../base/index.js';
import { ConnectionError, type RpcErrorDetails } from './errors.js';
import { Message } from './message.js';
import { errorsIn, isComplaint } from './reply-errors.js';

const EDGE_BYTES = 512;
const OPENS_WITH_DATA = /^(?:<\?xml[^<>]*>\s*)?<[\w.:-]*rpc-reply[^<>]*>\s*<(?:[\w.-]+:)?data[\s>]/;
const CLOSES_WITH_DATA = /<\/(?:[\w.-]+:)?data>\s*<\/[\w.:-]*rpc-reply>\s*$/;

const BARE_OK =
  /^(?:<\?xml[^<>]*>\s*)?<rpc-reply(?:\s+[\w:-]+="[^<"]*")*>\s*<ok\/>\s*<\/rpc-reply>\s*$/;

/** Junos may put its `<ok/>` inside an element of its own, or use one of the other words. */
const WORDS_FOR_YES = ['ok', 'commit-success', 'commit-check-success', 'load-success'];

/** Errors stand beside a reply's one `<data>`, so a long reply need not be searched for them. */
function isLongAndAllData(bytes: Buffer): boolean {
  return (
    bytes.length > 2 * EDGE_BYTES &&
    OPENS_WITH_DATA.test(bytes.toString('latin1', 0, EDGE_BYTES)) &&
    CLOSES_WITH_DATA.test(bytes.toString('latin1', bytes.length - EDGE_BYTES))
  );
}

/** Whether a reply is `<ok/>` and nothing else. Most are, and those need not be parsed. */
export function isBareOk({ bytes }: Reply): boolean {
  return bytes.length < EDGE_BYTES && BARE_OK.test(bytes.toString('latin1'));
}

function saysYes({ name, children }: XmlElement): boolean {
  return WORDS_FOR_YES.includes(name) || (name !== 'data' && Array.from(children).some(saysYes));
}

/** An `<rpc-reply>`. */
export class Reply extends Message {
  /** The children of `<data>`. A reply that is neither data nor a yes is not taken for no data. */
  get data(): XmlElement[] {
    return Array.from(this.dataElement?.children ?? []);
  }

  /** `<data>` itself, or undefined if the server says `<ok/>` in its place. */
  get dataElement(): XmlElement | undefined {
    const data = childNamed(this.element, 'data');
    if (data ?? this.isOk) return data;
    throw new ConnectionError('protocol', 'the server answered without <data>');
  }

  /** The children of `<rpc-reply>`, without its warnings. */
  get output(): XmlElement[] {
    return Array.from(this.element.children).filter((child) => !isComplaint(child));
  }

  /** Whether it holds an `<ok/>`. */
  get isOk(): boolean {
    return saysYes(this.element);
  }

  /** Its `<rpc-error>`s. A reply that was not thrown as an `RpcError` has only warnings. */
  get errors(): RpcErrorDetails[] {
    const { bytes } = this;
    if (isLongAndAllData(bytes)) return [];
    const mayHaveAny = bytes.includes('error') || bytes.includes('warning');
    return mayHaveAny ? errorsIn(this.element, true) : [];
  }
}
