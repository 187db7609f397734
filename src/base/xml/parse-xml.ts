import { runNow, type Paced } from '../work/work.js';
import type { XmlElement } from './element.js';
import { DEFAULT_XML_LIMITS, type XmlLimits } from './limits.js';
import { textBytesIn } from './parsing/outline.js';
import { readOutline } from './parsing/read-outline.js';
import { Scanner, type ScanOptions } from './parsing/scanner.js';
import { XmlError } from './xml-error.js';

export interface ParseOptions {
  /** Gives each element its line. */
  readonly lines?: boolean;
  readonly limits?: Partial<XmlLimits>;
}

/** Is told how much text the large elements hold before it is decoded, and may throw. */
type Admit = (largeTextBytes: number) => void;

function* parse(
  bytes: Buffer,
  options: ParseOptions & Pick<ScanOptions, 'manyRoots'> & { readonly admit?: Admit },
): Paced<Iterable<XmlElement>> {
  const limits = { ...DEFAULT_XML_LIMITS, ...options.limits };
  const scanner = new Scanner(bytes, { ...options, limits });
  const outline = yield* scanner.scan();
  options.admit?.(textBytesIn(outline));
  return yield* readOutline(bytes, outline, scanner.lines);
}

function bytesOf(text: string): Buffer {
  if (!text.isWellFormed()) {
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
export function* parseMessage(
  bytes: Buffer,
  limits?: Partial<XmlLimits>,
  admit?: Admit,
): Paced<XmlElement> {
  return rootOf(yield* parse(bytes, { limits, admit }));
}
