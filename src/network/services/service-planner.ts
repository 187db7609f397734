import { printable } from '../../base/index.js';
import type { DeviceView, Planner } from '../coordinator/planner.js';
import type { Plan } from '../plan/plan.js';
import { provision } from './provision/provision.js';
import { inStages } from './provision/stages.js';
import type { Forwarding } from './routers/forwarding.js';
import { readRouter } from './routers/read-router.js';
import type { Router } from './routers/router.js';
import { Topology } from './topology.js';
import { isBroken, type ServiceTrace } from './trace/results.js';
import { serviceTitle } from './trace/service-title.js';
import { traceNetwork } from './trace/trace-network.js';

const MOST_WARNINGS = 20;

type Network = ReadonlyMap<string, Forwarding>;

async function readAll(
  topology: Topology,
  views: readonly DeviceView[],
  read: (view: DeviceView, filter: string) => ReturnType<DeviceView['read']>,
): Promise<Map<string, Router>> {
  const routers = views.map(async (view) => {
    const { name, client } = view;
    const source = { name, client, topology, readsLinkState: false };
    return [name, await readRouter({ ...source, read: (filter) => read(view, filter) })] as const;
  });
  return new Map(await Promise.all(routers));
}

function isReplaced({ device: { edits = [] } }: DeviceView): boolean {
  return edits.some((edit) => typeof edit !== 'string' && edit.replace);
}

function identityOf({ kind, name, from, prefixes }: ServiceTrace): string {
  return [kind, name, from, kind === 'vrf' ? prefixes : ''].join('\n');
}

/** The services that work now and would not afterwards, and the plan's own that would not. */
async function warningsFor(
  plan: Plan,
  topology: Topology,
  after: Network,
  now: () => Promise<Network>,
) {
  const failing = traceNetwork(plan, topology, after).services.filter(isBroken);
  if (failing.length === 0) return [];
  const before = traceNetwork(plan, topology, await now()).services;
  const working = new Set(before.filter(({ problem }) => !problem).map(identityOf));
  const planned = [plan.lsps, plan.pseudowires, plan.vrfs].flatMap((section) => [
    ...(section ?? []),
  ]);
  const names = new Set(planned.map(({ name }) => name));
  const warnings = failing.flatMap((service) => {
    const worked = working.has(identityOf(service));
    if (!worked && !names.has(service.name)) return [];
    const fate = worked ? 'works now, and this change breaks it' : 'will not work';
    return printable(`${serviceTitle(service)} ${fate}: ${service.problem?.message ?? ''}`);
  });
  const more = warnings.splice(MOST_WARNINGS).length;
  return more > 0 ? [...warnings, `${more} more services will not work either`] : warnings;
}

/** Turns a plan's services into the edits that its devices need, from what they hold. */
export function servicePlanner(plan: Plan): Planner {
  return async (views) => {
    const topology = new Topology(plan);
    const routers = await readAll(topology, views, (view, filter) => view.read(filter));
    const readUnedited = (some: readonly DeviceView[]) =>
      readAll(topology, some, (view, filter) => view.readUnedited(filter));
    const unreplaced = await readUnedited(views.filter(isReplaced));
    const { devices, moving } = provision(plan, topology, routers, unreplaced);
    const after = new Map(
      devices.map(({ site, router, changes }) => {
        return [
          site.name,
          changes.length > 0 ? router.forwardingAfter(changes) : router.forwarding,
        ];
      }),
    );
    const now = async (): Promise<Network> => {
      const unedited = await readUnedited(views.filter(({ device }) => device.edits?.length));
      return new Map([...routers, ...unedited].map(([name, { forwarding }]) => [name, forwarding]));
    };
    return {
      ...inStages(devices, moving),
      warnings: await warningsFor(plan, topology, after, now),
    };
  };
}
