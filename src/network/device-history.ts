// What an operator asks of one Lockstep device: its transactions, and what a rollback would do.
import { childNamed, childrenNamed, hasChildren, type XmlElement } from '../base/index.js';
import { DeviceReader } from './changes/device-reader.js';
import { reportedDiff } from './changes/reported-changes.js';
import type { Client } from './client/client.js';
import { ClientError, RpcError } from './client/errors.js';
import { HISTORY, NAMED_TRANSACTIONS, RUNS } from './client/protocol.js';
import { element, leaf } from './client/requests.js';

export interface HistoryOptions {
  /** The data folder in which the device's schemas are cached. */
  readonly data?: string | undefined;
}

/** The leaves of the device's own entry, under their YANG names, and those of its run. */
export interface DeviceTransaction {
  readonly id?: string;
  readonly state?: string;
  readonly target?: string;
  readonly user?: string;
  readonly 'session-id'?: string;
  readonly 'prepared-at'?: string;
  readonly 'ended-at'?: string;
  readonly 'ended-by'?: string;
  /** The seconds since it was prepared, while it waits for a decision. */
  readonly age?: number | undefined;
  readonly run?: string | undefined;
  readonly comment?: string | undefined;
  readonly operator?: string | undefined;
  /** What a prepared one will change, in the form of a dry run's diff. */
  readonly diff?: readonly string[] | undefined;
}

const URGENCY = ['prepared', 'open'];

export function requireNamedTransactions(client: Client): void {
  if (!client.capability(NAMED_TRANSACTIONS)) {
    throw new ClientError(`this device has no named transactions (${NAMED_TRANSACTIONS})`);
  }
}

const readerFor = (client: Client, { data }: HistoryOptions) =>
  new DeviceReader(client, { data, warn: () => undefined });

function leavesOf(parent: XmlElement | undefined): Partial<Record<string, string>> {
  const leaves = Array.from(parent?.children ?? []).filter((child) => !hasChildren(child));
  return Object.fromEntries(leaves.map(({ name, text }) => [name, text]));
}

/** Undefined if it has been decided meanwhile, or this user may not ask. */
async function preparedDiff(reader: DeviceReader, id: string): Promise<string[] | undefined> {
  try {
    const reply = await reader.client.rpc(element('get-prepared-changes', leaf('id', id), RUNS));
    return await reportedDiff(reader, childrenNamed(reply.element, 'change'));
  } catch (error) {
    if (error instanceof RpcError) return undefined;
    throw error;
  }
}

/** A device's transactions. Those that wait for a decision come first, the oldest of them on top. */
export async function deviceTransactions(
  client: Client,
  options: HistoryOptions = {},
): Promise<DeviceTransaction[]> {
  requireNamedTransactions(client);
  const reader = readerFor(client, options);
  const reply = await client.get({ filter: element('transactions', '', NAMED_TRANSACTIONS) });
  const transactions: DeviceTransaction[] = [];
  for (const entry of reply.data[0]?.children ?? []) {
    const { age, ...own } = leavesOf(entry);
    const { id: run, comment, operator } = leavesOf(childNamed(entry, 'run'));
    const id = own.state === 'prepared' && client.capability(RUNS) ? own.id : undefined;
    const diff = id === undefined ? undefined : await preparedDiff(reader, id);
    transactions.push({
      ...own,
      age: age === undefined ? age : Number(age),
      run,
      comment,
      operator,
      diff,
    });
  }
  const rank = ({ state = '' }: DeviceTransaction) => [...URGENCY, state].indexOf(state);
  return transactions.sort((a, b) => rank(a) - rank(b) || (b.age ?? 0) - (a.age ?? 0));
}

export interface RollbackPreview {
  /** The commits that would be taken back, newest first. */
  readonly commits: readonly number[];
  readonly diff: readonly string[];
}

/** What making running as it was after `commit` would change. */
export async function previewRollback(
  client: Client,
  commit: number,
  options: HistoryOptions = {},
): Promise<RollbackPreview> {
  const history = async (parameters: string) =>
    childrenNamed(
      (await client.rpc(element('get-history', parameters, HISTORY))).element,
      'commit',
    );
  const numberOf = (entry: XmlElement): number => Number(childNamed(entry, 'number')?.text);
  const kept = (await history(leaf('with-changes', 'false'))).map(numberOf);
  const [newest = 0, oldest = 1] = [kept[0], kept.at(-1)];
  if (commit > newest || commit < oldest - 1) {
    throw new ClientError(
      `commit ${commit} is not in the history; choose one from ${oldest - 1} to ${newest}`,
    );
  }
  const later = commit === newest ? [] : await history(leaf('limit', newest - commit));
  if (later.some((entry, index) => numberOf(entry) !== newest - index)) {
    throw new ClientError('the device has committed meanwhile; try again');
  }
  const changes = later.toReversed().flatMap((entry) => childrenNamed(entry, 'change'));
  return {
    commits: later.map(numberOf),
    diff: await reportedDiff(readerFor(client, options), changes, true),
  };
}
