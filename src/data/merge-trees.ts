import { BranchBuilder } from './structure/branch-builder.js';
import { childOf, isBranch, isRepeated, keysIn } from './structure/children.js';
import { displacedCases } from './structure/choices.js';
import { isKeyless } from './structure/entry-key.js';
import { concealInactive, isInactive, revealInactive } from './structure/inactive.js';
import type { Branch } from './tree.js';

function merge(a: Branch, b: Branch): Branch {
  const builder = new BranchBuilder(a);
  for (const schema of b.schema.children) {
    if (a.slots[schema.slot] === undefined) builder.copy(schema, b);
    else {
      for (const key of keysIn(b, schema)) {
        const place = isRepeated(schema) && isKeyless(schema) ? builder.freeKey(schema, '') : key;
        const [under, over] = [childOf(a, schema, place), childOf(b, schema, key)];
        const child = isBranch(under) && isBranch(over) ? merge(under, over) : over;
        builder.put(schema, place, child, isInactive(b, schema, key) || undefined);
      }
    }
  }
  for (const { nodes } of displacedCases(builder, a)) for (const node of nodes) builder.clear(node);
  for (const [target, annotations] of b.annotations ?? []) {
    builder.annotate(target, { ...a.annotations?.get(target), ...annotations });
  }
  return builder.finish();
}

/** The nodes of both trees. Where they disagree on a leaf or a choice, `b` wins. */
export function mergeTrees(a: Branch, b: Branch): Branch {
  return concealInactive(merge(revealInactive(a), revealInactive(b)));
}
