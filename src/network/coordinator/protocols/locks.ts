import type { Client } from '../../client/client.js';
import type { WaitOptions } from '../../client/deadline.js';
import { RpcError } from '../../client/errors.js';
import type { Datastore } from '../../client/requests.js';
import { offers } from './protocol.js';

export function isBusy(error: unknown): boolean {
  return error instanceof RpcError && ['lock-denied', 'in-use'].includes(error.tag);
}

export function refusalOf(request: Promise<unknown>): Promise<RpcError | undefined> {
  return request.then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof RpcError) return error;
      throw error;
    },
  );
}

/** The session that a refusal names as the holder of a lock, or 0. */
export function holderIn({ errors }: RpcError): number {
  return Number(errors[0]?.info.find(({ name }) => name === 'session-id')?.value) || 0;
}

/** On SR OS and Junos one lock covers both datastores, and a second one is refused. */
async function lockBoth(client: Client, wait: WaitOptions): Promise<Datastore[]> {
  await client.lock('candidate', wait);
  const refusal = await refusalOf(client.lock('running', wait));
  if (!refusal) return ['candidate', 'running'];
  const hasNoSuchLock = !isBusy(refusal) && !offers(client, 'writable-running:1.0');
  if (hasNoSuchLock || holderIn(refusal) === client.sessionId) return ['candidate'];
  await client.unlock('candidate');
  if (holderIn(refusal) !== 0) throw refusal;
  // The holder is not named. If running is free now, it was this session's own lock.
  await client.lock('running', wait);
  await client.unlock('running');
  await client.lock('candidate', wait);
  return (await refusalOf(client.lock('running', wait))) ? ['candidate'] : ['candidate', 'running'];
}

/** Takes all that it takes to have `target` and running to oneself, or nothing. Gives the locks. */
export async function takeLocks(client: Client, target: Datastore, wait: WaitOptions = {}) {
  if (target === 'candidate') return lockBoth(client, wait);
  await client.lock(target, wait);
  return [target];
}
