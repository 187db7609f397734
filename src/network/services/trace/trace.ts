import { InputError, quoted, suggestion } from '../../../base/index.js';
import type { Client } from '../../client/client.js';
import { ClientError } from '../../client/errors.js';
import { connectToPlanDevice } from '../../plan/connect-device.js';
import { planFaults, type Plan, type PlanDevice } from '../../plan/plan.js';
import { planFrom } from '../../plan/read-plan.js';
import type { Forwarding } from '../routers/forwarding.js';
import { readRouter } from '../routers/read-router.js';
import { Topology } from '../topology.js';
import { isBroken, type TraceResult } from './results.js';
import { traceNetwork } from './trace-network.js';

export interface TraceOptions {
  /** Reports only the services of this name. */
  readonly service?: string;
  readonly signal?: AbortSignal;
}

/** A session with the device of this name that the caller keeps open, if there is one. */
type OpenSession = (name: string) => Client | undefined;

async function readDevice(
  plan: Plan,
  topology: Topology,
  [name, device]: [string, PlanDevice],
  kept: Client | undefined,
  signal: AbortSignal | undefined,
): Promise<Forwarding | Error> {
  try {
    const client = kept ?? (await connectToPlanDevice(plan, device, { signal }));
    try {
      const read = async (filter: string) => (await client.getConfig({ filter, signal })).data;
      return (await readRouter({ name, topology, client, read, readsLinkState: true })).forwarding;
    } finally {
      if (!kept) await client.close();
    }
  } catch (error) {
    if (error instanceof ClientError || error instanceof InputError) return error;
    throw error;
  }
}

/**
 * Reads the devices of a plan, and follows the labels of every service on them over its links.
 * It changes and locks nothing. It rejects only for a bad plan or an unknown service.
 *
 * @example
 * const { ok, services } = await trace('plan.yaml', { service: 'east' });
 */
export function trace(source: Plan | string, options: TraceOptions = {}): Promise<TraceResult> {
  return traceThrough(() => undefined, source, options);
}

/** As `trace`, but it connects only to the devices that have no open session. */
export async function traceThrough(
  openSession: OpenSession,
  source: Plan | string,
  { service, signal }: TraceOptions = {},
): Promise<TraceResult> {
  const plan = await planFrom(source);
  const faults = planFaults(plan);
  if (faults.length > 0) throw new InputError(faults.map(({ message }) => ({ message })));
  const topology = new Topology(plan);
  const results = await Promise.all(
    Array.from(topology.devices, async (named) => {
      const [name] = named;
      return [name, await readDevice(plan, topology, named, openSession(name), signal)] as const;
    }),
  );
  signal?.throwIfAborted();
  const devices = new Map<string, Forwarding>();
  const unread: { name: string; detail: string }[] = [];
  for (const [name, result] of results) {
    if (result instanceof Error) unread.push({ name, detail: result.message });
    else devices.set(name, result);
  }
  const { services: all, links } = traceNetwork(plan, topology, devices);
  const services = all.filter(({ name }) => service === undefined || name === service);
  const names = new Set([...all, ...(plan.vrfs ?? [])].map(({ name }) => name));
  if (service !== undefined && !names.has(service) && unread.length === 0) {
    throw new InputError(
      `neither the plan nor its devices have a service ${quoted(service)}${suggestion(service, names)}`,
    );
  }
  return { ok: unread.length === 0 && !services.some(isBroken), services, links, unread };
}
