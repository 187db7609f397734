// What the page asks about the network as a whole.
import type { CoordinatorOptions } from '../coordinator/coordinator-options.js';
import { deviceTransactions } from '../device-history.js';
import { diff } from '../coordinator/diff.js';
import { listRuns, readRun } from '../coordinator/runs.js';
import type { Plan } from '../plan/plan.js';
import { traceThrough } from '../services/trace/trace.js';
import type { NetworkView, Report, RunView, TransactionView } from './api.js';
import { HttpError } from './http/guard.js';
import type { Call, Routes } from './http/listen.js';
import { RecentReadings } from './recent-readings.js';
import { forecastReport, networkView, runReport } from './reports.js';
import type { WatchedDevice } from './watched-device.js';
import type { WatchedNetwork } from './watched-network.js';

const MOST_RUNS = 200;

async function transactionsOf(device: WatchedDevice): Promise<TransactionView[]> {
  // A device that cannot be read is shown as lost, and must not hide the others' transactions.
  const listed = await Promise.resolve()
    .then(() => deviceTransactions(device.client))
    .catch(() => []);
  return listed.map(({ id, state = 'open', user, run, 'session-id': sessionId, ...times }) => ({
    ...{ device: device.status.name, id, state, user, sessionId, run },
    time: times['ended-at'] ?? times['prepared-at'],
    isInDoubt: state === 'prepared' && sessionId === undefined,
  }));
}

function mostUrgentFirst(a: TransactionView, b: TransactionView): number {
  const urgency = ({ isInDoubt, state }: TransactionView) =>
    Number(isInDoubt) + Number(state === 'open' || state === 'prepared');
  return urgency(b) - urgency(a) || (b.time ?? '').localeCompare(a.time ?? '');
}

export function networkRoutes(network: WatchedNetwork, place: CoordinatorOptions): Routes {
  const [traces, drifts] = [new RecentReadings<NetworkView>(), new RecentReadings<Report>()];

  /** Every open page shares one reading, until something changes. */
  function ofPlan<Reading>(
    readings: RecentReadings<Reading>,
    read: (plan: Plan) => Promise<Reading>,
  ) {
    return () => {
      const { plan, version } = network;
      if (!plan) throw new HttpError(404, 'this console was started without a plan');
      return readings.get('', version, () => read(plan));
    };
  }

  async function traced(plan: Plan): Promise<NetworkView> {
    const sessions = new Map(network.devices.map((it) => [it.status.name, it.openSession]));
    return networkView(plan, await traceThrough((name) => sessions.get(name), plan));
  }

  async function runs(): Promise<RunView[]> {
    return (await listRuns(place)).slice(0, MOST_RUNS).map((entry) => {
      const { run, status, startedAt: time, operator, undoes } = entry;
      const comment = entry.comment ?? (undoes && `Undo of ${undoes.slice(0, 8)}`);
      const devices = entry.devices.flatMap(({ name, unchanged }) => (unchanged ? [] : name));
      return { run, status, time, operator, comment, devices };
    });
  }

  async function transactions(): Promise<TransactionView[]> {
    return (await Promise.all(network.devices.map(transactionsOf))).flat().sort(mostUrgentFirst);
  }

  return new Map<string, (call: Call) => unknown>([
    ['GET /api/network', ofPlan(traces, traced)],
    // A diff tries the edits in a transaction, which the kept sessions' other reads must not see.
    ['GET /api/drift', ofPlan(drifts, async (plan) => forecastReport(await diff(plan, place)))],
    ['GET /api/runs', runs],
    ['GET /api/run', async ({ query }) => runReport(await readRun(query.get('run') ?? '', place))],
    ['GET /api/transactions', transactions],
  ]);
}
