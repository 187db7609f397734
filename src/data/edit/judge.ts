// The rules of conflict: what becomes of one node that a draft named or changed.
import type { DataSchema } from '../../models/yang/index.js';
import { diff } from '../diff.js';
import type { Path } from '../path.js';
import { type Child, isBranch, isSameChild } from '../structure/children.js';
import type { Branch } from '../tree.js';
import { type Claim, isExclusive, type Versions } from './claims.js';
import { type EditNode, isRemoval } from './edit-node.js';

export interface Instance {
  readonly child: Child | undefined;
  readonly inactive: boolean;
}

export type Verdict = 'mine' | 'theirs' | 'conflict' | 'merge-children';

export function firstChange(before: Branch, after: Branch): Path | undefined {
  const [change] = diff(before, after, { inactive: true, throughContainers: true });
  return change?.path;
}

function differs(a: Instance, b: Instance): boolean {
  if (a.inactive !== b.inactive) return true;
  if (!isBranch(a.child) || !isBranch(b.child)) return !isSameChild(a.child, b.child);
  return firstChange(a.child, b.child) !== undefined;
}

/** Whether they have made a branch inactive, or active, and the draft has it the other way. */
function disagreeOnActivity({ base, mine, theirs }: Versions<Instance>): boolean {
  const theySetIt = base.child === undefined || base.inactive !== theirs.inactive;
  const bothHaveIt = mine.child !== undefined && theirs.child !== undefined;
  return theySetIt && theirs.inactive !== mine.inactive && (bothHaveIt || theirs.inactive);
}

export function judge(
  schema: DataSchema,
  versions: Versions<Instance>,
  claim: Claim | undefined,
): Verdict {
  const { base, mine, theirs } = versions;
  if (!isBranch(theirs.child) && !differs(base, theirs)) return 'mine';
  if (claim === undefined && !differs(base, mine)) return 'theirs';
  if (isExclusive(claim ?? [])) return differs(base, theirs) ? 'conflict' : 'mine';
  if (schema.kind !== 'container' && schema.kind !== 'list') {
    return differs(mine, theirs) ? 'conflict' : 'theirs';
  }
  // A container without presence comes and goes with its children, so only they can conflict.
  if (schema.kind === 'list' || schema.presence) {
    if (theirs.child === undefined) return mine.child === undefined ? 'mine' : 'conflict';
    if (mine.child === undefined) return differs(base, theirs) ? 'conflict' : 'mine';
  }
  return disagreeOnActivity(versions) ? 'conflict' : 'merge-children';
}

/** As `judge`, but naming a node counts for nothing unless the draft has also changed it. */
export function judgeChanges(
  schema: DataSchema,
  versions: Versions<Instance>,
  claim: Claim | undefined,
): Verdict {
  const { base, mine, theirs } = versions;
  if (!differs(base, mine) || !differs(mine, theirs)) return 'theirs';
  const removesNothing = ({ operation }: EditNode) =>
    isRemoval(operation) && base.child === undefined;
  return judge(
    schema,
    versions,
    claim?.filter((node) => !removesNothing(node)),
  );
}
