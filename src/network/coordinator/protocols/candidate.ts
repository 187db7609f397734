// What the protocols that go through a shared candidate have in common.
import { changeLines } from '../../changes/change-lines.js';
import { compare, isSameData } from '../../changes/compare.js';
import { readNodes } from '../../changes/read-nodes.js';
import type { Client } from '../../client/client.js';
import type { WaitOptions } from '../../client/deadline.js';
import type { Datastore } from '../../client/requests.js';
import { offers, type Protocol } from './protocol.js';

const MOST_LINES_SHOWN = 200;

export const THROUGH_CANDIDATE = {
  target: 'candidate',
  stagesEdits: true,
  isDurable: () => false,
  // A candidate that is not modified may still lag behind running, and would take it back.
  begin: (client, wait) => client.discardChanges(wait),
  async check(client, _edits, wait) {
    if (canValidate(client)) await client.validate('candidate', wait);
  },
  discard: (client) => client.discardChanges(),
} satisfies Partial<Protocol>;

export function canValidate(client: Client): boolean {
  return offers(client, 'validate:1.1') || offers(client, 'validate:1.0');
}

/** How the candidate differs from running, as the text of a diff; undefined if it does not. */
export async function draftIn(client: Client, options: { filter?: string } & WaitOptions = {}) {
  const read = async (source: Datastore) =>
    readNodes((await client.getConfig({ ...options, source })).data);
  const [running, candidate] = await Promise.all([read('running'), read('candidate')]);
  if (isSameData(running, candidate, { countsEmptyNodes: true })) return undefined;
  const lines = changeLines(compare(running, candidate));
  const more = lines.length - MOST_LINES_SHOWN;
  return [
    ...lines.slice(0, MOST_LINES_SHOWN),
    ...(more > 0 ? [`and ${more} more lines`] : []),
  ].join('\n');
}

/** For a device that grants the lock on a modified candidate, against RFC 6241 7.5. */
export function discardedDraftWarning(draft: string): string {
  return `its candidate was not the same as running, and this has been discarded:\n${draft}`;
}
