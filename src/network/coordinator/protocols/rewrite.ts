// Makes or reverses a run's change with an ordinary edit, where the device cannot do so by itself.
import { listOfPaths, reversed } from '../../changes/change.js';
import { xmlOf } from '../../changes/config-node.js';
import { DeviceReader } from '../../changes/device-reader.js';
import { wholeFilter } from '../../changes/filters.js';
import { unpackChanges } from '../../changes/pack.js';
import { replay } from '../../changes/replay.js';
import type { Client } from '../../client/client.js';
import type { Datastore } from '../../client/requests.js';
import { outcomeOf, type Verdict } from '../results.js';
import { discardedDraftWarning, draftIn } from './candidate.js';
import { offers, type Errand } from './protocol.js';

export function errorOptionFor(client: Client): 'rollback-on-error' | undefined {
  return offers(client, 'rollback-on-error:1.0') ? 'rollback-on-error' : undefined;
}

async function write(client: Client, target: Datastore, xml: string, errand: Errand) {
  const { run } = errand.device;
  if (target === 'running') {
    await client.editConfig(xml, { errorOption: errorOptionFor(client), run });
    return;
  }
  const draft = await draftIn(client);
  if (draft) errand.warn(discardedDraftWarning(draft));
  await client.discardChanges();
  await client.editConfig(xml, { target });
  await client.commit({ run });
}

function unknown(detail: string): Verdict {
  return { outcome: 'unknown', detail: `check it by hand: ${detail}` };
}

/**
 * Brings running to the side of the change that the decision names, in a session that holds the
 * locks. It writes nothing if someone else has changed one of the same nodes.
 */
export async function rewrite(client: Client, target: Datastore, errand: Errand): Promise<Verdict> {
  const { device, decision, warn } = errand;
  const recorded = unpackChanges(device.changes);
  const changes = decision === 'commit' ? recorded : reversed(recorded);
  const [reader, filter] = [new DeviceReader(client, { warn }), wholeFilter(changes)];
  const options = { removal: reader.removal, skipsWhatIsDone: true };
  const whatIsLeft = async () =>
    replay(changes, changes.length > 0 ? await reader.read(filter) : [], options);
  const { edit, conflicts, damaged } = await whatIsLeft();
  if (conflicts.length > 0) return unknown(`it has other values at ${listOfPaths(conflicts)}`);
  if (damaged.length > 0) return unknown(`XML cannot carry the value of ${listOfPaths(damaged)}`);
  if (device.hasUnreadableParts && decision === 'abort') {
    warn('a part of the edit cannot be read back, and so has not been reversed');
  }
  if (edit.length === 0) return { outcome: outcomeOf(decision) };
  if (device.hasUnreadableParts && decision === 'commit') {
    return { outcome: 'not-applied', detail: 'it has lost the change; apply the plan again' };
  }
  await write(client, target, xmlOf(edit), errand);
  const left = await whatIsLeft();
  if (left.edit.length + left.conflicts.length > 0) {
    return unknown(`it took the edit that was to carry out the ${decision}, but reads otherwise`);
  }
  const detail =
    decision === 'commit'
      ? 'it had lost the change, which was sent again'
      : 'undone by its reverse';
  return { outcome: outcomeOf(decision), detail };
}
