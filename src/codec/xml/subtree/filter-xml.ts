import type { Paced, XmlElement } from '../../../base/index.js';
import { matchesNamespace, roleOf, trimmed } from './elements.js';

/** What containment nodes select of an element that has no schema: the content of anydata. */
export function* filterXml(
  data: XmlElement,
  containers: readonly XmlElement[],
): Paced<XmlElement | undefined> {
  const children = yield* childrenOf(data);
  const asked: XmlElement[] = [];
  for (const container of containers) {
    const siblings = yield* childrenOf(container);
    const tests = siblings.filter((element) => roleOf(element) === 'content-match');
    if (!(yield* allHold(tests, children))) continue;
    if (tests.length === siblings.length) return data;
    for (const element of siblings) asked.push(element);
  }
  const kept: XmlElement[] = [];
  for (const child of children) {
    const matching = asked.filter((element) => matches(element, child));
    const whole = matching.some((element) => roleOf(element) !== 'containment');
    const part = whole ? child : matching.length > 0 && (yield* filterXml(child, matching));
    if (part) kept.push(part);
    yield;
  }
  const { name, namespace, attributes, scope } = data;
  return kept[0] && { name, namespace, attributes, scope, text: '', children: kept };
}

function* childrenOf(parent: XmlElement): Paced<XmlElement[]> {
  const children: XmlElement[] = [];
  for (const child of parent.children) {
    children.push(child);
    yield;
  }
  return children;
}

function* allHold(tests: readonly XmlElement[], children: readonly XmlElement[]): Paced<boolean> {
  for (const test of tests) {
    yield;
    if (!children.some((child) => matches(test, child))) return false;
  }
  return true;
}

function matches(element: XmlElement, data: XmlElement): boolean {
  return (
    element.name === data.name &&
    matchesNamespace(element, data.namespace) &&
    element.attributes.every(({ name, namespace, value }) =>
      data.attributes.some(
        (a) => a.name === name && a.namespace === namespace && a.value === value,
      ),
    ) &&
    (roleOf(element) !== 'content-match' || trimmed(element.text) === trimmed(data.text))
  );
}
