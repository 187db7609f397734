// One screen about a device: what it holds, what is down, and what was last done to it.
import { childNamed, childrenNamed, childText, formatAddress } from '../../base/index.js';
import type { Client } from '../client/client.js';
import { RpcError } from '../client/errors.js';
import { HISTORY, NAMED_TRANSACTIONS } from '../client/protocol.js';
import { element, leaf } from '../client/requests.js';
import type { DeviceSchemas } from '../schemas/device-schemas.js';
import { readViews, VIEWS } from './read-views.js';
import type { ShownRow, ShownTable } from './shown-table.js';

export interface Count {
  readonly name: string;
  readonly total: number;
  /** How many rows have each status. */
  readonly byStatus: Readonly<Record<string, number>>;
}

export interface Summary {
  readonly address: string;
  readonly modules: number;
  readonly counts: readonly Count[];
  /** The top-level nodes that are configured, on a device with no row in the MPLS tables. */
  readonly configured?: readonly string[];
  readonly lastCommit?: ShownRow;
  /** The ids of transactions that wait for a decision. */
  readonly prepared: readonly string[];
}

function countOf({ name, rows }: ShownTable): Count {
  const byStatus = new Map<string, number>();
  for (const { status } of rows) if (status) byStatus.set(status, (byStatus.get(status) ?? 0) + 1);
  return { name, total: rows.length, byStatus: Object.fromEntries(byStatus) };
}

async function lastCommit(client: Client): Promise<ShownRow | undefined> {
  if (!client.capability(HISTORY)) return undefined;
  const request = element('get-history', leaf('limit', 1) + leaf('with-changes', 'false'), HISTORY);
  try {
    const commit = childNamed((await client.rpc(request)).element, 'commit');
    if (!commit) return undefined;
    const [number, time, user] = ['number', 'time', 'user'].map((name) => childText(commit, name));
    const run = childNamed(commit, 'run');
    return { number, time, user, comment: run && childText(run, 'comment') };
  } catch (error) {
    // A user who may not read the history still gets the rest.
    if (error instanceof RpcError) return undefined;
    throw error;
  }
}

async function preparedTransactions(client: Client): Promise<string[]> {
  if (!client.capability(NAMED_TRANSACTIONS)) return [];
  const waiting = element('transaction', leaf('state', 'prepared') + element('id'));
  const { data } = await client.get({
    filter: element('transactions', waiting, NAMED_TRANSACTIONS),
  });
  return data
    .flatMap((it) => childrenNamed(it, 'transaction'))
    .flatMap((it) => childText(it, 'id') ?? []);
}

export async function summaryOf(client: Client, schemas: DeviceSchemas): Promise<Summary> {
  const counts = (await readViews(client, schemas, [...VIEWS.values()])).map(countOf);
  const served = schemas.modules.filter(({ implemented }) => implemented);
  const hasTables = served.some(({ name }) => name === 'MPLS-LSR-STD-MIB');
  const tops = counts.some(({ total }) => total > 0) ? undefined : (await client.getConfig()).data;
  return {
    address: formatAddress(client.server.address),
    modules: served.length,
    counts: hasTables ? counts : counts.filter(({ total }) => total > 0),
    configured: tops && [...new Set(tops.map(({ name }) => name))],
    lastCommit: await lastCommit(client),
    prepared: await preparedTransactions(client),
  };
}
