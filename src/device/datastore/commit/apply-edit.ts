import type { Draft } from '../../../data/edit/draft.js';
import type { Edit } from '../../../data/edit/edit.js';
import type { NetconfError } from '../../../data/refusal.js';
import { type Actor, checkAccess, runFor } from '../actor.js';

/** Beyond this, small edits that a transaction or candidate holds add up to a large one. */
const MOST_SMALL_EDITS = 100;

/** The first phase of every write: the edit, and whether the actor may make it. */
export async function applyEdit(
  draft: Draft,
  edit: Edit,
  actor: Actor,
): Promise<{ draft: Draft; errors: readonly NetconfError[] }> {
  actor.heap?.require(draft.editCount > MOST_SMALL_EDITS ? 'large' : 'small');
  const edited = await runFor(actor, draft.apply(edit));
  await checkAccess(actor, draft.root, edited.draft.root);
  return edited;
}
