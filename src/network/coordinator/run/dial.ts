import type { Address } from '../../../base/text/address.js';
import type { Client } from '../../client/client.js';
import { connect, type ConnectOptions } from '../../client/connect.js';
import { ConnectionError } from '../../client/errors.js';
import type { Timing } from '../../plan/plan.js';

/** An address that is silent must not use up the time that the next one needs. */
const SECONDS_PER_ADDRESS = 10;

/** A session with the first of a device's addresses that gives one. */
export async function dial(
  addresses: readonly Address[],
  options: Omit<ConnectOptions, 'host'>,
  { timeoutSeconds }: Timing,
): Promise<Client> {
  const connectSeconds = Math.min(timeoutSeconds, SECONDS_PER_ADDRESS * (addresses[1] ? 1 : 3));
  const times = { timeoutMs: timeoutSeconds * 1000, connectTimeoutMs: connectSeconds * 1000 };
  const failures: ConnectionError[] = [];
  for (const address of addresses) {
    try {
      return await connect({ ...options, ...address, ...times });
    } catch (error) {
      if (!(error instanceof ConnectionError)) throw error;
      failures.push(error);
    }
  }
  const reason = failures.find((it) => it.reason !== 'unreachable')?.reason ?? 'unreachable';
  throw new ConnectionError(reason, failures.map(({ message }) => message).join('; '));
}
