import {
  childNamed,
  InputError,
  isBlank,
  parseXmlElements,
  quoted,
  readTextFile,
  unframed,
  XmlError,
  type ReadTextOptions,
  type XmlElement,
} from '../../base/index.js';
import { BASE_NAMESPACE, NMDA_NAMESPACE } from '../../data/index.js';

/** ConfD and NSO save configuration inside a `<config>` of the last of these. */
const WRAPPER_NAMESPACES = ['', BASE_NAMESPACE, NMDA_NAMESPACE, 'http://tail-f.com/ns/config/1.0'];
const WRAPPER_NAMES = ['config', 'data', 'rpc-reply'];

function isWrapper({ name, namespace }: XmlElement): boolean {
  return WRAPPER_NAMES.includes(name) && WRAPPER_NAMESPACES.includes(namespace);
}

/** The top-level data nodes of a `<config>`, `<data>` or `<rpc-reply>`, or else `document` itself. */
export function dataElementsOf(document: XmlElement): Iterable<XmlElement> {
  if (!isWrapper(document)) return [document];
  const { name, text, line } = document;
  if (!isBlank(text)) {
    throw new XmlError(
      'malformed',
      `<${name}> has the stray text ${quoted(text.trim())}; remove it`,
      line,
    );
  }
  if (name !== 'rpc-reply') return document.children;
  const data = childNamed(document, 'data');
  if (data !== undefined) return data.children;
  throw new XmlError(
    'malformed',
    'this <rpc-reply> has no <data>; save a reply to <get-config> or <get>',
    line,
  );
}

/** Throws `thrown` as an `InputError` about `file` if it is an `XmlError`, else as it is. */
export function blameFile(thrown: unknown, file: string): never {
  if (!(thrown instanceof XmlError)) throw thrown;
  throw new InputError({ file, line: thrown.line, message: thrown.message }, { cause: thrown });
}

export interface DataElements extends Iterable<XmlElement> {
  /** Whether the node that was given last stood in a `<data>` or an `<rpc-reply>`. */
  inReply: boolean;
}

/** The top-level data nodes of a user's file, with their lines. Iterating may throw an `XmlError`. */
export function readDataElements(file: string, options?: ReadTextOptions): DataElements {
  return parseDataElements(readTextFile(file, options));
}

/** The same for the text of a file. */
export function parseDataElements(saved: string): DataElements {
  const text = unframed(saved);
  return {
    inReply: false,
    *[Symbol.iterator]() {
      for (const document of parseXmlElements(text, { lines: true })) {
        this.inReply = isWrapper(document) && document.name !== 'config';
        yield* dataElementsOf(document);
      }
    },
  };
}
