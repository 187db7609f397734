// Most devices of a fleet answer alike, so what an edit did is worked out for only one of them.
import type { Schema } from '../../../models/yang/index.js';
import type { Change } from '../../changes/change.js';
import type { ConfigNode } from '../../changes/config-node.js';
import type { DeviceReader } from '../../changes/device-reader.js';
import type { Reply } from '../../client/reply.js';
import type { Edit } from '../../plan/edit.js';
import type { Probe } from '../recovery/evidence.js';

/** What follows from the readings before and after some edits. */
export interface Effect {
  readonly after: readonly ConfigNode[];
  readonly changes: readonly Change[];
  readonly probes: readonly Probe[];
}

/** All that an effect depends on, beside the device's schema. */
export interface Readings {
  readonly filter: string;
  readonly replies: readonly Reply[];
}

const LONGEST_SHARED_REPLY = 16 * 1024;
const MESSAGE_ID = /^((?:<\?xml[^>]*>)?\s*<rpc-reply[^>]*?) message-id="\d+"/;

/** Kept by a plan's edit, so that it goes with the plan. */
const lastEffects = new WeakMap<
  Edit,
  { key: string; schema: Schema | undefined; effect: Effect }
>();

/** The last device's effect if it gave the same replies, byte for byte, and otherwise `workOut`'s. */
export async function sharedEffect(
  edit: Edit,
  reader: DeviceReader,
  { filter, replies }: Readings,
  workOut: () => Promise<Effect>,
): Promise<Effect> {
  if (replies.some(({ bytes }) => bytes.length > LONGEST_SHARED_REPLY)) return workOut();
  await reader.learn(...replies.map(({ text }) => text));
  const { schema } = reader;
  const texts = replies.map(({ bytes }) => bytes.toString('latin1').replace(MESSAGE_ID, '$1'));
  const key = JSON.stringify([filter, ...texts]);
  const last = lastEffects.get(edit);
  if (last?.key === key && last.schema === schema) return last.effect;
  const effect = await workOut();
  // Each device with a bad character in its reply has to find that itself, and warn of it.
  if (!replies.some((reply) => reply.hasReplacedCharacters))
    lastEffects.set(edit, { key, schema, effect });
  return effect;
}
