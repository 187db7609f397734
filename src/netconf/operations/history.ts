import { diff } from '../../data/diff.js';
import { formatPath } from '../../data/format-path.js';
import type { JsonData } from '../../data/json.js';
import type { CommitRecord, PastCommit } from '../../datastore/history.js';
import { invalidParameter } from '../../datastore/refusals.js';
import { runPaced, type Work } from '../../work/work.js';
import { HISTORY } from '../namespaces.js';
import { nodeXml } from './node-xml.js';
import { type Call, operation } from './operation.js';

export const getHistory = operation(
  HISTORY,
  'get-history',
  async (call) => {
    const { input, device, output } = call;
    const { history, running } = device.datastores;
    const number = input.optional('commit');
    const wanted = history.records
      .filter((record) => number === undefined || String(record.number) === number)
      .slice(0, Number(input.optional('limit') ?? Infinity));
    if (
      number !== undefined &&
      !history.records.some((record) => String(record.number) === number)
    ) {
      throw invalidParameter(
        `commit ${number} is not in the history; leave <commit> out to list it`,
      );
    }
    if (input.required('with-changes') === 'false')
      return output({ commit: wanted.map(summaryOf) });

    const commits: JsonData[] = [];
    for await (const commit of history.walkBack(running.root)) {
      if (commits.length === wanted.length) break;
      if (commit.number !== wanted[commits.length]?.number) continue;
      commits.push({ ...summaryOf(commit), change: await runPaced(changesOf(commit, call)) });
    }
    return output({ commit: commits });
  },
  'history',
);

function summaryOf({ number, time, user, transactionId, operation }: CommitRecord) {
  return { number, time, user, 'transaction-id': transactionId, operation };
}

function* changesOf(commit: PastCommit, { session, device: { schema } }: Call): Work<JsonData[]> {
  const changes: JsonData[] = [];
  for (const whole of diff(commit.before, commit.after, {
    inactive: true,
    throughContainers: true,
  })) {
    const change = session.policy ? session.policy.readableChange(whole) : whole;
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
  HISTORY,
  'rollback',
  ({ input, workspace }) => workspace.rollback(Number(input.required('commit'))),
  'history',
);
