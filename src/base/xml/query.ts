import type { XmlElement } from './element.js';

type Named = Pick<XmlElement, 'name' | 'namespace'>;

function isNamed(node: Named, name: string, namespace: string | undefined): boolean {
  return node.name === name && (namespace === undefined || node.namespace === namespace);
}

/** Without a `namespace`, any will do. */
export function childNamed(
  element: XmlElement,
  name: string,
  namespace?: string,
): XmlElement | undefined {
  for (const child of element.children) if (isNamed(child, name, namespace)) return child;
  return undefined;
}

/** The trimmed text of the first child with that name. */
export function childText(element: XmlElement, name: string): string | undefined {
  return childNamed(element, name)?.text.trim();
}

export function childrenNamed(element: XmlElement, name: string, namespace?: string): XmlElement[] {
  const found: XmlElement[] = [];
  for (const child of element.children) if (isNamed(child, name, namespace)) found.push(child);
  return found;
}

/** Without a `namespace`, the attribute that has no prefix. */
export function attributeOf(element: XmlElement, name: string, namespace = ''): string | undefined {
  return element.attributes.find((attribute) => isNamed(attribute, name, namespace))?.value;
}

export function hasChildren(element: XmlElement): boolean {
  const { children } = element;
  return Array.isArray(children) ? children.length > 0 : !children[Symbol.iterator]().next().done;
}

const NOT_BLANK = /[^ \t\r\n]/;

/** Whether `text` is only XML's white space. */
export function isBlank(text: string): boolean {
  return !NOT_BLANK.test(text);
}
