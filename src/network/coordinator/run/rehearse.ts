import { gather, type EditsOf } from './gather.js';
import type { Party } from './party.js';
import type { RunResult } from '../results.js';

/** A dry run. Its transactions have no names, so even a crash leaves nothing reserved. */
export async function rehearse(party: Party, editsOf: EditsOf): Promise<RunResult> {
  const withDiffs = (result: RunResult): RunResult => {
    const diffs = new Map(party.members.map(({ name, diff }) => [name, diff]));
    return {
      ...result,
      devices: result.devices.map((it) => ({ ...it, diff: diffs.get(it.name) })),
    };
  };
  try {
    await gather(party, editsOf, true);
    await party.each(party.members, ({ protocol, client }) =>
      protocol.check(client, { signal: party.signal }),
    );
    const devices = party.members.map(({ name }) => party.resultOf(name));
    return withDiffs({ status: 'checked', devices });
  } catch (error) {
    return withDiffs(party.aborted(error));
  } finally {
    await party.leave();
  }
}
