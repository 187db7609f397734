// The results of trace, diff and runs, in the shapes that the page draws.
import { memo } from '../../base/index.js';
import type { Drift } from '../coordinator/diff.js';
import type { DeviceResult, Recovery, RunResult } from '../coordinator/results.js';
import type { Plan } from '../plan/plan.js';
import { Topology } from '../services/topology.js';
import { isBroken, type ServiceTrace, type TraceResult } from '../services/trace/results.js';
import type { DeviceChange, NetworkView, PathView, Report } from './api.js';

type Notes = Pick<RunResult, 'reason' | 'warnings'>;

const notesOf = ({ reason, warnings = [] }: Notes) => [...(reason ? [reason] : []), ...warnings];

function changeOf(device: Partial<DeviceResult> & { name: string }): DeviceChange {
  const { name, outcome, unchanged, detail, warnings = [], conflicts = [], diff = [] } = device;
  const unnamed = conflicts.filter((path) => !detail?.includes(path));
  const lines = [...(detail ? [detail] : []), ...unnamed, ...warnings];
  return {
    name,
    outcome: unchanged ? 'unchanged' : outcome,
    detail: lines.join('\n') || undefined,
    diff,
  };
}

const saysAnything = ({ diff, detail }: DeviceChange) => diff.length > 0 || detail !== undefined;

export function runReport(
  result: Notes & Pick<RunResult, 'run' | 'devices'> & { status: string },
): Report {
  const devices = result.devices
    .map(changeOf)
    .filter((it) => it.outcome !== 'unchanged' || saysAnything(it));
  return { run: result.run, status: result.status, notes: notesOf(result), devices };
}

/** Of a dry run or a diff: only the devices that would change, or that have something to say. */
export function forecastReport(result: RunResult | Drift): Report {
  const devices = result.devices.map((device) => ({ ...changeOf(device), outcome: undefined }));
  return { status: result.status, notes: notesOf(result), devices: devices.filter(saysAnything) };
}

export function recoveryReport({ runs, alive }: Recovery): Report {
  const told = runs.map(({ run = '', reason, status }) => `Run ${run}: ${reason ?? status}.`);
  return {
    status:
      runs.find(({ status }) => status === 'in-doubt' || status === 'split')?.status ?? 'recovered',
    notes: [...told, ...alive.map((run) => `Run ${run} is still alive, and is left alone.`)],
    devices: runs.flatMap(({ devices }) => devices.map(changeOf)),
  };
}

function pathOf(trace: ServiceTrace): PathView {
  const { from, to, prefixes, hops, problem } = trace;
  return {
    title: `${from} → ${to ?? '?'}${prefixes.length > 0 ? ` (${prefixes.join(', ')})` : ''}`,
    hops: hops.map(({ device, operation, ...hop }) => ({
      ...{ device, operation, inPort: hop.inInterface, outPort: hop.outInterface },
      inLabels: hop.inLabels.join(' '),
      outLabels: hop.outLabels.join(' '),
    })),
    fault: isBroken(trace) ? problem : undefined,
  };
}

export function networkView(plan: Plan, { links, services }: TraceResult): NetworkView {
  const topology = new Topology(plan);
  const portOf = (text: string) => {
    const { device, interface: port } = topology.port(text);
    return { device, port };
  };
  const byName = new Map<string, { name: string; kind: string; paths: PathView[] }>();
  for (const trace of services) {
    const { kind, name } = trace;
    memo(byName, `${kind} ${name}`, () => ({ kind, name, paths: [] })).paths.push(pathOf(trace));
  }
  return {
    links: links.map((link) => ({ ...link, ends: [portOf(link.ends[0]), portOf(link.ends[1])] })),
    hosts: (plan.hosts ?? []).map(({ name, at, address }) => ({ name, address, at: portOf(at) })),
    services: [...byName.values()],
  };
}
