import {
  escapeAttribute,
  hasChildren,
  isBlank,
  printable,
  serializeElement,
  type XmlElement,
} from '../../base/index.js';

export const INDENT = '  ';

/** The same XML on one line, with nothing in it that a terminal would obey. */
function harmless(xml: string): string {
  return xml.replace(/[^ -~]/g, (it) => (printable(it) === it ? it : `&#${it.charCodeAt(0)};`));
}

function oneLine(element: XmlElement, inherited: string | undefined): string {
  const xml = harmless(serializeElement(element));
  if (element.namespace !== inherited) return xml;
  return xml.replace(/^<[^>]*/, (tag) => tag.replace(` xmlns="${escapeAttribute(inherited)}"`, ''));
}

function withContent(element: XmlElement, text: string): XmlElement {
  const { name, namespace, attributes, scope } = element;
  return { name, namespace, attributes, scope, text, children: [] };
}

/** An element without children, inside a parent whose namespace is `inherited`. */
export function leafLine(element: XmlElement, inherited?: string): string {
  return oneLine(withContent(element, element.text), inherited);
}

export function startTag(element: XmlElement, inherited?: string): string {
  return oneLine(withContent(element, ''), inherited).replace(/\/>$/, '>');
}

/** `element` as indented lines that are safe to print, and that still hold the same data. */
export function* formatXml(element: XmlElement, inherited?: string, indent = ''): Iterable<string> {
  if (!hasChildren(element)) {
    yield indent + leafLine(element, inherited);
  } else if (!isBlank(element.text)) {
    yield indent + oneLine(element, undefined);
  } else {
    yield indent + startTag(element, inherited);
    for (const child of element.children)
      yield* formatXml(child, element.namespace, indent + INDENT);
    yield `${indent}</${element.name}>`;
  }
}
