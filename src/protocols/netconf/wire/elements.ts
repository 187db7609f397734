// Making and changing the elements of requests. Children stay lazy, since an edit may be huge.
import { escapeText, parseXml, type XmlElement } from '../../../base/index.js';
import { BASE, RUNS } from '../namespaces.js';

export function changed(element: XmlElement, changes: Partial<XmlElement>): XmlElement {
  const { name, namespace, attributes, children, text, scope } = element;
  return { name, namespace, attributes, children, text, scope, ...changes };
}

/** `element` with each child replaced by the elements that `change` gives for it. */
export function withChildren(
  element: XmlElement,
  change: (child: XmlElement) => Iterable<XmlElement>,
): XmlElement {
  const children = {
    *[Symbol.iterator]() {
      for (const child of element.children) yield* change(child);
    },
  };
  return changed(element, { children });
}

/** An element that holds `xml`, whose default namespace is NETCONF's unless another is given. */
export function holding(xml: string, namespace = BASE): XmlElement {
  return parseXml(`<xml xmlns="${namespace}">${xml}</xml>`);
}

/** The operation written in `xml`, with `more` parameters after its own. */
export function operationOf(xml: string, ...more: XmlElement[]): XmlElement {
  const [operation] = holding(xml).children;
  if (!operation) throw new Error(`there is no operation in ${xml}`);
  return changed(operation, { children: [...operation.children, ...more] });
}

export function leafXml(name: string, text: string | undefined): string {
  return text === undefined ? '' : `<${name}>${escapeText(text)}</${name}>`;
}

/** The parameter that gives a commit its comment in the history. */
export function commentXml(comment: string | undefined): string {
  return comment ? `<run xmlns="${RUNS}">${leafXml('comment', comment)}</run>` : '';
}
