import type { XmlElement } from './element.js';
import { escapeAttribute, escapeInSlices } from './escape.js';
import { isBlank } from './query.js';

/** What has been declared in the output so far, innermost first. */
interface Declared {
  readonly bindings: ReadonlyMap<string, string>;
  readonly outer: Declared | undefined;
}

const PREFIX_IN_VALUE = /(?<![\p{L}\p{N}_.-])[\p{L}_][\p{L}\p{N}_.-]{0,255}(?=:)/gu;

function qualified(prefix: string | undefined, name: string): string {
  return prefix ? `${prefix}:${name}` : name;
}

/** The bindings of its names, and those that its values may use, as identities and paths do. */
function neededBindings(element: XmlElement): Map<string, string> {
  const { scope, text, attributes } = element;
  const needed = new Map<string, string>();
  if (!isBlank(text)) needed.set('', scope.resolve('') ?? '');
  needed.set(element.prefix ?? '', element.namespace);
  for (const value of [text, ...attributes.map((attribute) => attribute.value)]) {
    for (const [prefix] of value.includes(':') ? value.matchAll(PREFIX_IN_VALUE) : []) {
      const namespace = scope.resolve(prefix);
      if (namespace !== undefined) needed.set(prefix, namespace);
    }
  }
  for (const { prefix, namespace } of attributes) if (prefix) needed.set(prefix, namespace);
  needed.delete('xml');
  return needed;
}

function declaredAs(prefix: string, declared: Declared | undefined): string | undefined {
  return declared && (declared.bindings.get(prefix) ?? declaredAs(prefix, declared.outer));
}

function* write(element: XmlElement, outer: Declared | undefined): Iterable<string> {
  const name = qualified(element.prefix, element.name);
  const bindings = neededBindings(element);
  let tag = `<${name}`;
  for (const [prefix, namespace] of bindings) {
    if (declaredAs(prefix, outer) === namespace) continue;
    tag += ` ${prefix ? `xmlns:${prefix}` : 'xmlns'}="${escapeAttribute(namespace)}"`;
  }
  for (const { prefix, name, value } of element.attributes) {
    tag += ` ${qualified(prefix, name)}="${escapeAttribute(value)}"`;
  }
  let written: number | undefined;
  for (const child of element.children) {
    if (written === undefined) yield `${tag}>`;
    yield* escapeInSlices(element.text.slice(written, child.offset ?? 0));
    written = child.offset ?? 0;
    yield* write(child, { bindings, outer });
  }
  if (written === undefined) yield element.text === '' ? `${tag}/>` : `${tag}>`;
  yield* escapeInSlices(element.text.slice(written));
  if (written !== undefined || element.text !== '') yield `</${name}>`;
}

/** {@link serializeElement} in small pieces, for an element that may be large. */
export function serializeInPieces(element: XmlElement): Iterable<string> {
  return write(element, undefined);
}

/** `element` as XML that means the same wherever it is put: it declares what it uses. */
export function serializeElement(element: XmlElement): string {
  return Array.from(serializeInPieces(element)).join('');
}
