// The member of a row that holds annotations: by node, its annotations by `module:name`.
import { memberName } from '../member-name.js';
import { childOfTarget, ITSELF, targetOf } from '../structure/annotations.js';
import { childOf } from '../structure/children.js';
import { entryKey } from '../structure/entry-key.js';
import type { Annotations, Branch } from '../tree.js';
import type { BranchSchema } from '../../models/yang/index.js';

export const ANNOTATIONS = '#annotations';

function storedName(branch: Branch, target: string): string {
  const child = childOfTarget(branch, target);
  if (!child) return ITSELF;
  const { schema, key } = child;
  const value = schema.kind === 'leaf-list' ? `=${childOf(branch, schema, key) as string}` : '';
  return memberName(schema) + value;
}

function sorted<Value>(entries: [string, Value][]): Record<string, Value> {
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Sorted, so that equal annotations make equal rows. */
export function encodeAnnotations(branch: Branch): string {
  const entries = Array.from(
    branch.annotations ?? [],
    ([target, values]): [string, Annotations] => [
      storedName(branch, target),
      sorted(Object.entries(values)),
    ],
  );
  return JSON.stringify(sorted(entries));
}

function isAnnotations(values: unknown): values is Annotations {
  return values instanceof Object && Object.values(values).every((it) => typeof it === 'string');
}

/** Undefined if `stored` is malformed. Those of nodes that the models no longer have are dropped. */
export function decodeAnnotations(stored: unknown, parent: BranchSchema): Branch['annotations'] {
  if (!(stored instanceof Object)) return undefined;
  const annotations = new Map<string, Annotations>();
  for (const [name, values] of Object.entries(stored)) {
    if (!isAnnotations(values)) return undefined;
    const [member, ...value] = name.split('=');
    const child = parent.children.find((each) => memberName(each) === member);
    const key = child?.kind === 'leaf-list' ? entryKey(child, [value.join('=')]) : '';
    if (child || name === ITSELF) annotations.set(child ? targetOf(child, key) : ITSELF, values);
  }
  return annotations;
}
