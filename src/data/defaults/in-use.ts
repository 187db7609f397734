// When a node that is not stored counts as being there (RFC 7950 7.6.1, 7.7.2 and 7.9.3).
import type { CaseSchema, DataSchema } from '../../models/yang/index.js';
import type { Branch } from '../tree.js';

export function defaultsOf(schema: DataSchema): readonly string[] {
  if (schema.kind === 'leaf-list') return schema.defaults;
  return schema.kind === 'leaf' && !schema.isKey && schema.default !== undefined
    ? [schema.default]
    : [];
}

export function mayBeImplicit(schema: DataSchema): boolean {
  return schema.kind === 'container' ? !schema.presence : defaultsOf(schema).length > 0;
}

export function isChosen({ nodes }: CaseSchema, { slots }: Branch): boolean {
  return nodes.some((node) => slots[node.slot] !== undefined);
}

/** Whether each case is chosen, or is the default of a choice in which none is. */
export function casesAreInUse(cases: readonly CaseSchema[], branch: Branch): boolean {
  return cases.every(
    (one) =>
      isChosen(one, branch) ||
      (one.choice.defaultCase === one &&
        !one.choice.cases.some((other) => isChosen(other, branch))),
  );
}
