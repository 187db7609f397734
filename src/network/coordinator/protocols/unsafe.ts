// For a device that cannot take a change back by itself. The log holds the change, for its reverse.
import type { Client } from '../../client/client.js';
import { ClientError } from '../../client/errors.js';
import type { Datastore } from '../../client/requests.js';
import { THROUGH_CANDIDATE } from './candidate.js';
import { takeLocks } from './locks.js';
import { offers, type Errand, type Protocol } from './protocol.js';
import { readBackVerdict } from './read-back-verdict.js';
import { errorOptionFor, rewrite } from './rewrite.js';

const GUARANTEE =
  'live before the decision, and undone only by its reverse, which the device may refuse';

function undoneByReverse(target: Datastore) {
  return {
    goesLive: 'for-good',
    recovery: {
      commit: 'read it back, and send the change again if it has been lost',
      abort: 'read it back, and send the reverse of whatever is there of the change',
    },
    isDurable: () => false,
    async finish(client: Client, errand: Errand) {
      if (errand.decision === 'commit') return;
      const { outcome, detail } = await rewrite(client, target, errand);
      if (outcome !== 'not-applied') throw new ClientError(detail);
    },
    async recover(open: () => Promise<Client>, errand: Errand) {
      const client = await open();
      if (errand.decision === 'commit') {
        // The device acknowledged the change before the decision was made.
        const facts = { mishap: 'its first session was lost', claimed: 'applied' } as const;
        const verdict = await readBackVerdict(client, errand, facts);
        if (verdict.outcome === 'applied') return { outcome: verdict.outcome };
      }
      // The locks show that the old session is gone, so no write of its can still be on the way.
      await takeLocks(client, target);
      return rewrite(client, target, errand);
    },
  } satisfies Partial<Protocol>;
}

export const PLAIN_COMMIT: Protocol = {
  ...THROUGH_CANDIDATE,
  ...undoneByReverse('candidate'),
  name: 'plain-commit',
  isOffered: (client) => offers(client, 'candidate:1.0'),
  guarantee: () => `unsafe: ${GUARANTEE}`,
  prepare: (client, { run, signal }) => client.commit({ run, signal }),
};

export const PLAIN_WRITE: Protocol = {
  ...undoneByReverse('running'),
  name: 'plain-write',
  target: 'running',
  stagesEdits: false,
  isOffered: (client) => offers(client, 'writable-running:1.0'),
  guarantee: () => `unsafe: each edit is ${GUARANTEE}; its diff is a forecast`,
  begin: () => Promise.resolve(),
  discard: () => Promise.resolve(),
  async check(client, [edit, ...others], wait) {
    // A later edit may depend on an earlier one, which a test does not leave in place.
    if (edit === undefined || others.length > 0 || !offers(client, 'validate:1.1')) return;
    await client.editConfig(edit, { ...wait, testOption: 'test-only' });
  },
  async prepare(client, { edits, run, signal }) {
    const errorOption = errorOptionFor(client);
    for (const edit of edits) await client.editConfig(edit, { errorOption, run, signal });
  },
};
