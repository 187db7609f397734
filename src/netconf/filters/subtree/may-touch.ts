import type { XmlElement } from '../../../xml/element.js';
import type { DataSchema } from '../../../yang/schema.js';
import { matchesNamespace, roleOf } from './elements.js';

/** False only if the filter can neither select nor test anything at or below `node`. */
export function mayTouch(filter: XmlElement, node: DataSchema): boolean {
  const steps = [node];
  for (let up = node.parent; up.kind === 'container' || up.kind === 'list'; up = up.parent) {
    steps.unshift(up);
  }
  return reaches(filter, steps);
}

function reaches(parent: XmlElement, [step, ...rest]: readonly DataSchema[]): boolean {
  if (!step) return true;
  let selectsSome = false;
  let matchesContent = false;
  for (const element of parent.children) {
    const role = roleOf(element);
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
