import type { XmlElement } from '../../../base/index.js';
import type { DataSchema } from '../../../models/yang/index.js';
import { matchesNamespace, type Role, roleOf } from './elements.js';

type Siblings = readonly { readonly element: XmlElement; readonly role: Role }[];

/** Among more siblings than this, anything may be touched: looking would hold the event loop. */
export const MOST_SIBLINGS = 256;

/** A memo, since one request asks about many nodes and a large element is parsed at each visit. */
const siblingSets = new WeakMap<XmlElement, Siblings>();

/** False only if the filter can neither select nor test anything at or below `node`. */
export function mayTouch(filter: XmlElement, node: DataSchema): boolean {
  return reaches(filter, stepsTo(node));
}

/** The nodes from the top down to `node`. */
export function stepsTo(node: DataSchema): DataSchema[] {
  const { parent } = node;
  return parent.kind === 'container' || parent.kind === 'list'
    ? [...stepsTo(parent), node]
    : [node];
}

function reaches(parent: XmlElement, [step, ...rest]: readonly DataSchema[]): boolean {
  if (!step) return true;
  const siblings = firstChildrenOf(parent);
  if (siblings.length > MOST_SIBLINGS) return true;
  let selectsSome = false;
  let matchesContent = false;
  for (const { element, role } of siblings) {
    const inNamespace = matchesNamespace(element, step.module.namespace);
    if (inNamespace && element.name === step.name) {
      if (role !== 'containment' || reaches(element, rest)) return true;
    }
    if (!inNamespace && step.parent.kind === 'root') continue;
    if (role === 'content-match') matchesContent = true;
    else selectsSome = true;
  }
  return matchesContent && !selectsSome;
}

export function firstChildrenOf(parent: XmlElement): Siblings {
  const known = siblingSets.get(parent);
  if (known) return known;
  const siblings: Siblings[number][] = [];
  for (const element of parent.children) {
    if (siblings.push({ element, role: roleOf(element) }) > MOST_SIBLINGS) break;
  }
  siblingSets.set(parent, siblings);
  return siblings;
}
