import type { Draft, Edit, NetconfError } from '../../../data/index.js';
import { type Actor, checkAccess, runFor } from '../actor.js';

/** A draft that holds more edits than this counts as a large request. */
const MOST_SMALL_EDITS = 100;

/** Adds an edit to those that a transaction or candidate holds, if the actor may make it. */
export async function editDraft(
  draft: Draft,
  edit: Edit,
  actor: Actor,
): Promise<{ draft: Draft; errors: readonly NetconfError[] }> {
  actor.heap?.require(draft.editCount > MOST_SMALL_EDITS ? 'large' : 'small');
  const edited = await runFor(actor, draft.apply(edit));
  await checkAccess(actor, draft.root, edited.draft.root);
  return edited;
}
