import { detached, interned } from '../../text/strings.js';
import type { XmlAttribute, XmlElement } from '../element.js';
import { isBlank } from '../query.js';
import type { ParsedElement, RawAttribute } from './parsed-element.js';
import { decodeReferences } from './references.js';
import type { Scope } from './scope.js';

const MOST_ELEMENTS = 128;
const LONGEST_PATTERN = 16 * 1024;
const TEXT = '([^<]*)';
const NONE: readonly never[] = [];

/** An element of the model row. */
interface Place {
  readonly model: ParsedElement;
  readonly name: string;
  readonly namespace: string;
  /** How many of the row's elements come before it. */
  readonly ordinal: number;
  /** The group of the pattern that has its text; 0 if it has children instead. */
  readonly group: number;
  readonly children: readonly Place[];
}

/** An element that is written as one of the model row is. */
export class LikeElement implements XmlElement {
  readonly name: string;
  readonly prefix: string;
  readonly namespace: string;
  readonly scope: Scope;
  readonly attributes: readonly XmlAttribute[];
  offset: number;

  constructor(
    { model, name, namespace }: Place,
    readonly text: string,
    readonly children: readonly LikeElement[],
    readonly line: number | undefined,
  ) {
    this.name = name;
    this.prefix = model.prefix;
    this.namespace = namespace;
    this.scope = model.scope;
    this.attributes = model.attributes;
    this.offset = model.offset;
  }
}

function literal(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

function attributePattern([name, value]: RawAttribute): string {
  const quotes = ['"', "'"].filter((quote) => !value.includes(quote));
  const values = quotes.map((quote) => quote + literal(value) + quote);
  return String.raw`\s+${literal(name)}\s*=\s*(?:${values.join('|')})`;
}

function childrenOf(element: ParsedElement): readonly ParsedElement[] {
  return element.children as readonly ParsedElement[];
}

/** Infinite for mixed content, whose text a shape has no place for. */
function sizeOf(element: ParsedElement): number {
  const children = childrenOf(element);
  if (children.length > 0 && !isBlank(element.text)) return Infinity;
  return children.reduce((size, child) => size + sizeOf(child), 1);
}

/** Writes the pattern of a row, and notes where each element's text will be. */
class Tracing {
  pattern = '';
  elements = 0;
  private groups = 0;

  trace(model: ParsedElement): Place {
    const ordinal = this.elements++;
    const tag = literal(model.prefix ? `${model.prefix}:${model.name}` : model.name);
    const attributes = (model.rawAttributes ?? NONE).map(attributePattern).join('');
    const endTag = String.raw`</${tag}\s*>`;
    const names = { name: interned(model.name), namespace: interned(model.namespace) };
    this.pattern += String.raw`<${tag}${attributes}\s*`;
    if (childrenOf(model).length === 0) {
      this.pattern += `(?:>${TEXT}${endTag}|/>)`;
      return { model, ...names, ordinal, group: ++this.groups, children: NONE };
    }
    this.pattern += '>';
    let written = 0;
    const children = childrenOf(model).map((child) => {
      this.pattern += model.text.slice(written, child.offset);
      written = child.offset;
      return this.trace(child);
    });
    this.pattern += model.text.slice(written) + endTag;
    return { model, ...names, ordinal, group: 0, children };
  }
}

/** The markup of a parsed row. It reads the rows that differ from it only in their leaves' text. */
export class RowShape {
  private constructor(
    private readonly pattern: RegExp,
    private readonly top: Place,
    readonly elements: number,
  ) {}

  /** Undefined for an element that is too large to be a row. */
  static of(model: ParsedElement): RowShape | undefined {
    if (sizeOf(model) > MOST_ELEMENTS) return undefined;
    const tracing = new Tracing();
    const top = tracing.trace(model);
    if (tracing.pattern.length > LONGEST_PATTERN) return undefined;
    return new RowShape(new RegExp(tracing.pattern, 'y'), top, tracing.elements);
  }

  /** Where the last row that was read ends. */
  get end(): number {
    return this.pattern.lastIndex;
  }

  /** The row at `start` of well-formed `xml`, if it has this shape. */
  read(
    xml: string,
    start: number,
    lines: readonly number[],
    ordinal: number,
  ): LikeElement | undefined {
    this.pattern.lastIndex = start;
    const texts = this.pattern.exec(xml);
    return texts ? elementAt(this.top, texts, lines, ordinal) : undefined;
  }
}

function elementAt(
  place: Place,
  texts: RegExpExecArray,
  lines: readonly number[],
  first: number,
): LikeElement {
  const line = lines.length === 0 ? undefined : lines[first + place.ordinal];
  if (place.group > 0) {
    const text = detached(decodeReferences(texts[place.group] ?? ''));
    return new LikeElement(place, text, NONE, line);
  }
  const children = place.children.map((child) => elementAt(child, texts, lines, first));
  return new LikeElement(place, place.model.text, children, line);
}
