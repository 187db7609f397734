import { groupBy } from '../../../base/index.js';
import type { Owner } from '../owner.js';
import type { Entry, Forwarding } from '../routers/forwarding.js';

/**
 * An edit with `replace` removes the plan's own rows too, and the services then write them again.
 * This gives what the edits leave, plus those rows, so that paths and labels stay as they are.
 */
export function withReplacedRows(
  edited: Forwarding,
  unedited: Forwarding,
  owner: Owner,
): Forwarding {
  const entriesOf = ({ entries }: Forwarding): Entry[] => [...entries.values()].flat();
  const left = [...entriesOf(edited), ...edited.heads.map(({ entry }) => entry)];
  const ids = new Set(left.map(({ id }) => id));
  const isReplaced = ({ id }: Entry): boolean => owner.sectionOf(id) !== undefined && !ids.has(id);
  const isOwned = ({ description }: { description: string | undefined }): boolean =>
    owner.serviceIn(description) !== undefined;
  const withOwned = <T extends { description: string | undefined }>(
    section: (forwarding: Forwarding) => readonly T[],
  ): T[] => [...section(unedited).filter(isOwned), ...section(edited).filter((it) => !isOwned(it))];
  const entries = [...entriesOf(edited), ...entriesOf(unedited).filter(isReplaced)];
  return {
    ...edited,
    entries: groupBy(entries, ({ inLabel }) => inLabel),
    heads: [...edited.heads, ...unedited.heads.filter(({ entry }) => isReplaced(entry))],
    pseudowires: withOwned(({ pseudowires }) => pseudowires),
    vrfs: withOwned(({ vrfs }) => vrfs),
  };
}
