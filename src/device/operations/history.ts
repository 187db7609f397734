import { diff, formatPath } from '../../data/index.js';
import type { JsonData } from '../../codec/index.js';
import type { CommitRecord, PastCommit } from '../datastore/commit/history.js';
import { invalidParameter } from '../datastore/refusals.js';
import { rollBackTo } from '../datastore/commit/replace-whole.js';
import type { Paced } from '../../base/index.js';
import { nodeXml } from './node-xml.js';
import { type Call, operation } from './operation.js';

export const getHistory = operation(
  'lockstep-history:get-history',
  async (call) => {
    const { input } = call;
    const wanted = recordsAskedBy(call);
    const changes = input.required('with-changes') === 'true' ? await changesOf(wanted, call) : [];
    return {
      commit: wanted.map((record, index) => ({ ...summaryOf(record), change: changes[index] })),
    };
  },
  'history',
);

function recordsAskedBy({ input, workspace }: Call): CommitRecord[] {
  const { records } = workspace.shared.history;
  const number = input.optional('commit');
  const asked = records.filter(
    (record) => number === undefined || String(record.number) === number,
  );
  if (number !== undefined && asked.length === 0) {
    throw invalidParameter(`commit ${number} is not in the history; leave <commit> out to list it`);
  }
  return asked.slice(0, Number(input.optional('limit') ?? Infinity));
}

/** The changes of each of `records`, as far back as they can be worked out. */
async function changesOf(records: readonly CommitRecord[], call: Call): Promise<JsonData[][]> {
  const { history, running } = call.workspace.shared;
  const found: JsonData[][] = [];
  for await (const commit of history.walkBack(running.root, call.workspace.actor)) {
    if (commit.number === records[found.length]?.number) {
      found.push(await call.heap.run(changesIn(commit, call)));
    }
    if (found.length === records.length) break;
    // `run` looks at the heap only during long work, but many short commits add up too.
    call.heap.require(found.length > 0 ? 'large' : 'small');
  }
  return found;
}

function summaryOf({ number, time, user, transactionId, operation, run }: CommitRecord) {
  const label = run && { 'lockstep-runs:run': { ...run } };
  return { number, time, user, 'transaction-id': transactionId, operation, ...label };
}

/** The changes between two trees that the user may read, as `lockstep-history` lists them. */
export function* changesIn(
  commit: Pick<PastCommit, 'before' | 'after'>,
  { policy, schema }: Call,
): Paced<JsonData[]> {
  const changes: JsonData[] = [];
  for (const whole of diff(commit.before, commit.after, {
    inactive: true,
    throughContainers: true,
  })) {
    const change = policy.readableChange(whole);
    yield;
    if (!change) continue;
    const { kind, path } = change;
    const showsValues = kind === 'create' || kind === 'delete' || kind === 'modify';
    changes.push({
      kind,
      path: formatPath(path),
      before: showsValues ? yield* nodeXml(path, change.before, schema) : undefined,
      after: showsValues ? yield* nodeXml(path, change.after, schema) : undefined,
    });
  }
  return changes;
}

export const rollback = operation(
  'lockstep-history:rollback',
  ({ input, workspace, capabilities }) =>
    rollBackTo(workspace, Number(input.required('commit')), input.runLabel(capabilities)),
  'history',
);
