// What one element of a subtree filter says (RFC 6241 6.2).
import { hasChildren, isBlank, type XmlElement } from '../../../base/index.js';
import {
  BASE_NAMESPACE,
  COMPARE_NAMESPACE,
  NMDA_NAMESPACE,
  NOTIFICATION_NAMESPACE,
  YANG_PUSH_NAMESPACE,
} from '../../../data/index.js';

const OUTER_WHITESPACE = /^[ \t\r\n]+|(?<![ \t\r\n])[ \t\r\n]+$/g;

export type Role = 'containment' | 'selection' | 'content-match';

export function trimmed(text: string): string {
  return text.replace(OUTER_WHITESPACE, '');
}

export function roleOf(element: XmlElement): Role {
  if (hasChildren(element)) return 'containment';
  return isBlank(element.text) ? 'selection' : 'content-match';
}

/**
 * No namespace is a wildcard (RFC 6241 6.2.1). So are those of the operations that take a filter:
 * they hold no data, and an element that declares none inherits them.
 */
const WILDCARDS = [
  '',
  BASE_NAMESPACE,
  NOTIFICATION_NAMESPACE,
  NMDA_NAMESPACE,
  COMPARE_NAMESPACE,
  YANG_PUSH_NAMESPACE,
];

export function matchesNamespace(element: XmlElement, namespace: string): boolean {
  return element.namespace === namespace || WILDCARDS.includes(element.namespace);
}
