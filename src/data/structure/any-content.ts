import { escapeText, parseXml, serializeElement, type XmlElement } from '../../base/index.js';
import type { AnyContent } from '../tree.js';

/** The limits applied when the content came in; what was stored must stay readable. */
const NO_LIMITS = {
  maxDepth: Infinity,
  maxAttributes: Infinity,
  maxNamespaces: Infinity,
  maxTagBytes: Infinity,
};

/** Anydata or anyxml kept as its own text, so that it does not hold on to a request. */
export class AnyText implements AnyContent {
  constructor(readonly xml: string) {}

  get element(): XmlElement {
    return parseXml(this.xml, { limits: NO_LIMITS });
  }
}

/** The whole element, with the namespace declarations that it needs. */
export function xmlOf(content: AnyContent): string {
  return content instanceof AnyText ? content.xml : serializeElement(content.element);
}

/** What stands between the element's tags, each child declaring the namespaces that it needs. */
export function contentOf({ element }: AnyContent): string {
  let [xml, written] = ['', 0];
  for (const child of element.children) {
    xml += escapeText(element.text.slice(written, child.offset ?? 0)) + serializeElement(child);
    written = child.offset ?? 0;
  }
  return xml + escapeText(element.text.slice(written));
}
