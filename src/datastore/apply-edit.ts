import type { Draft } from '../data/edit/draft.js';
import type { Edit } from '../data/edit/edit.js';
import type { NetconfError } from '../data/netconf-error.js';
import { runPaced } from '../work/work.js';
import type { Actor } from './actor.js';

/** The first phase of every write: the edit, and whether the actor may make it. */
export async function applyEdit(
  draft: Draft,
  edit: Edit,
  actor: Actor,
): Promise<{ draft: Draft; errors: readonly NetconfError[] }> {
  const edited = await runPaced(draft.apply(edit));
  if (actor.checkWrite) await runPaced(actor.checkWrite(draft.root, edited.draft.root));
  return edited;
}
