import { XMLParser } from 'fast-xml-parser';
import { escapeText } from '../escape.js';
import { ParsedElement, type RawAttribute } from './parsed-element.js';
import { decodeReferences } from './references.js';
import type { Scope } from './scope.js';

export interface Content {
  readonly children: readonly ParsedElement[];
  readonly text: string;
}

/** What fast-xml-parser makes of text or of an element, under the options below. */
interface Node {
  readonly text?: string;
  readonly element?: readonly Node[];
  readonly ':@'?: Readonly<Record<string, string>>;
}

/** Ends the names that fast-xml-parser would refuse. No XML name has it. */
const DISGUISE = '!';
const REFUSED_NAME = /__proto__|constructor|prototype/;
const OTHER_MARKUP = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>/gs;

export function normalizeLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** Leaves only tags and escaped text, so that all text is decoded in one way and once. */
export function plainMarkup(source: string): string {
  const xml = normalizeLineEnds(source);
  if (!xml.includes('!') && !xml.includes('?')) return xml;
  return xml.replace(OTHER_MARKUP, (_, cdata?: string) => escapeText(cdata ?? ''));
}

function attributesOf(node: Node): RawAttribute[] | undefined {
  const attributes = node[':@'];
  return attributes && Object.entries(attributes).map(([name, value]) => [name.slice(1), value]);
}

/** Parses well-formed pieces with fast-xml-parser. Its fields matter only during one call. */
class PieceParser {
  /** The names of the piece's elements in document order. */
  private names: string[] = [];
  private next = 0;
  private lines: readonly number[] = [];
  private ordinal = 0;
  private hasReferences = false;
  private hasRefusedName = false;

  private readonly parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    textNodeName: 'text',
    strictReservedNames: false,
    // Values stay as they were written; the library's entity handling is not XML's.
    trimValues: false,
    processEntities: false,
    tagValueProcessor: () => undefined,
    attributeValueProcessor: () => undefined,
    maxNestedTags: Infinity,
    jPath: false,
    onDangerousProperty: (name) => name,
    transformTagName: (name) =>
      this.hasRefusedName && /^(__proto__|constructor|prototype)$/.test(name)
        ? name + DISGUISE
        : name,
    // Names are kept aside, so none becomes a property, and all nodes share one shape.
    updateTag: (name) => {
      this.names.push(this.hasRefusedName ? name.replace(DISGUISE, '') : name);
      return 'element';
    },
  });

  parse(xml: string, scope: Scope, lines: readonly number[], ordinal: number): Content {
    if (!xml.includes('<')) return { children: [], text: decodeReferences(xml) };
    this.hasReferences = xml.includes('&');
    this.hasRefusedName = REFUSED_NAME.test(xml);
    this.next = 0;
    this.lines = lines;
    this.ordinal = ordinal - 1;
    try {
      const [wrapper] = this.parser.parse(`<piece>${xml}</piece>`) as [Node];
      return this.build(wrapper, scope) as ParsedElement & Content;
    } finally {
      this.names = [];
      this.lines = [];
    }
  }

  private build(node: Node, scope: Scope): ParsedElement {
    const line = this.lines.length === 0 ? undefined : this.lines[this.ordinal + this.next];
    const element = new ParsedElement(
      this.names[this.next++] ?? '',
      attributesOf(node),
      scope,
      line,
    );
    let children: ParsedElement[] | undefined;
    for (const inner of node.element ?? []) {
      if (inner.text !== undefined) {
        element.text += this.hasReferences ? decodeReferences(inner.text) : inner.text;
        continue;
      }
      const child = this.build(inner, element.scope);
      child.offset = element.text.length;
      (children ??= []).push(child);
    }
    if (children !== undefined) element.children = children;
    return element;
  }
}

/** Setting one up takes as long as parsing a small request. */
const parser = new PieceParser();

/**
 * Parses what {@link plainMarkup} gave. `lines` has the line of each element of the document, or
 * is empty, and `ordinal` is the number of those before this piece.
 */
export function parsePiece(
  xml: string,
  scope: Scope,
  lines: readonly number[],
  ordinal: number,
): Content {
  return parser.parse(xml, scope, lines, ordinal);
}
