// RFC 7952 annotations. A branch holds its own, and those of its children that are not branches.
import type { DataSchema } from '../../models/yang/index.js';
import type { Annotations, Branch } from '../tree.js';

/** The target that stands for the branch itself. */
export const ITSELF = '.';

/**
 * Marks a union's value that JSON gave as a string, and that its text alone would make a number, a
 * boolean or `empty` (RFC 7951 6.10). It belongs to no module, so no client sees it.
 */
export const JSON_STRING = '#json-string';

/** The target that stands for a leaf, an anydata, or the leaf-list entry with this entry key. */
export function targetOf({ slot }: DataSchema, key = ''): string {
  return `${slot}:${key}`;
}

/** Undefined for `ITSELF`. */
export function childOfTarget(
  { schema }: Branch,
  target: string,
): { schema: DataSchema; key: string } | undefined {
  const colon = target.indexOf(':');
  const child = colon < 0 ? undefined : schema.children[Number(target.slice(0, colon))];
  return child && { schema: child, key: target.slice(colon + 1) };
}

export function areSameAnnotations(a: Annotations = {}, b: Annotations = {}): boolean {
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => a[name] === b[name]);
}

export function changedTargets(before: Branch, after: Branch): string[] {
  const [was, is] = [before.annotations, after.annotations];
  if (was === is) return [];
  const targets = new Set([...(was?.keys() ?? []), ...(is?.keys() ?? [])]);
  return [...targets].filter((target) => !areSameAnnotations(was?.get(target), is?.get(target)));
}
