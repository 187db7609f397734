import type { Client } from '../../client/client.js';
import { readBack } from '../recovery/evidence.js';
import { outcomeOf, type Outcome, type Verdict } from '../results.js';
import type { Errand } from './protocol.js';

/** Reads the configuration back after `mishap`. `claimed` is what the device itself has said. */
export async function readBackVerdict(
  client: Client,
  { device, decision }: Errand,
  { mishap, claimed }: { mishap: string; claimed?: Outcome },
): Promise<Verdict> {
  if (device.changesNothing) return { outcome: outcomeOf(decision) };
  const outcome = await readBack(client, device.probes);
  if (outcome !== 'unknown') return { outcome, detail: `read back after: ${mishap}` };
  if (claimed) return { outcome: claimed, detail: mishap };
  return { outcome, detail: `reading back settles nothing, so check it by hand, after: ${mishap}` };
}
