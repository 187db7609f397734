import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';
import type { NetconfStatistics } from '../../protocols/netconf/index.js';
import type { Supervisor } from '../fleet/supervisor.js';

/** A name that ends in `_total` is a counter, which starts from 0 when its device is loaded. */
const METRICS: readonly (readonly [name: string, source: keyof NetconfStatistics, help: string])[] =
  [
    ['sessions', 'sessions', 'Open sessions'],
    ['open_transactions', 'openTransactions', 'Transactions started and not yet prepared'],
    ['prepared_transactions', 'preparedTransactions', 'Transactions waiting for their decision'],
    ['commits_total', 'commits', 'Commits'],
    ['sessions_total', 'inSessions', 'Sessions started'],
    ['dropped_sessions_total', 'droppedSessions', 'Sessions that ended without close-session'],
    ['bad_hellos_total', 'inBadHellos', 'Sessions refused for their hello'],
    ['rpcs_total', 'inRpcs', 'Well-formed requests'],
    ['bad_rpcs_total', 'inBadRpcs', 'Malformed requests'],
    ['rpc_errors_total', 'outRpcErrors', 'Replies with an error'],
    ['notifications_total', 'outNotifications', 'Notifications sent'],
    ['denied_operations_total', 'deniedOperations', 'Operations refused by access control'],
    ['denied_writes_total', 'deniedDataWrites', 'Edits refused by access control'],
  ];

/** Gives the way to render the present values in Prometheus's text format. */
export function metricsOf(supervisors: readonly Supervisor[]): () => Promise<string> {
  const register = new Registry();
  collectDefaultMetrics({ register });
  const common = { registers: [register], labelNames: ['device'] };
  const up = new Gauge({
    ...common,
    name: 'lockstep_device_up',
    help: '1 if this server serves the device',
  });
  const series = METRICS.map(([name, source, help]) => {
    const options = { ...common, name: `lockstep_${name}`, help };
    return { source, metric: name.endsWith('_total') ? new Counter(options) : new Gauge(options) };
  });
  return () => {
    for (const { metric } of series) metric.reset();
    for (const { setup, statistics } of supervisors) {
      const labels = { device: setup.name };
      up.set(labels, statistics ? 1 : 0);
      if (statistics)
        for (const { source, metric } of series) metric.inc(labels, statistics[source]);
    }
    return register.metrics();
  };
}
