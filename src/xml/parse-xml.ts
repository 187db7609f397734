import { runNow, type Work } from '../work/work.js';
import type { XmlElement } from './element.js';
import { DEFAULT_XML_LIMITS, type XmlLimits } from './limits.js';
import { readOutline } from './parsing/read-outline.js';
import { Scanner, type ScanOptions } from './parsing/scanner.js';
import { XmlError } from './xml-error.js';

export interface ParseOptions {
  /** Gives each element its line. */
  readonly lines?: boolean;
  readonly limits?: Partial<XmlLimits>;
}

function* parse(
  bytes: Buffer,
  options: ParseOptions & Pick<ScanOptions, 'manyRoots'>,
): Work<Iterable<XmlElement>> {
  const limits = { ...DEFAULT_XML_LIMITS, ...options.limits };
  const scanner = new Scanner(bytes, { ...options, limits });
  return yield* readOutline(bytes, yield* scanner.scan(), scanner.lines);
}

function bytesOf(text: string): Buffer {
  if (/\p{Surrogate}/u.test(text)) {
    throw new XmlError('malformed', 'the XML has half of a surrogate pair; remove it');
  }
  return Buffer.from(text);
}

function rootOf([root]: Iterable<XmlElement>): XmlElement {
  return root as XmlElement;
}

/** The root element of a document. Throws an `XmlError`. */
export function parseXml(text: string, options: ParseOptions = {}): XmlElement {
  return rootOf(runNow(parse(bytesOf(text), options)));
}

/** Like {@link parseXml}, for a file that may hold several elements side by side. */
export function parseXmlElements(text: string, options: ParseOptions = {}): Iterable<XmlElement> {
  return runNow(parse(bytesOf(text), { ...options, manyRoots: true }));
}

/**
 * The root element of a message. All its syntax is checked first; the prefixes inside a large
 * element are checked as its children are iterated. The result refers to `bytes`.
 */
export function* parseMessage(bytes: Buffer, limits?: Partial<XmlLimits>): Work<XmlElement> {
  return rootOf(yield* parse(bytes, { limits }));
}
