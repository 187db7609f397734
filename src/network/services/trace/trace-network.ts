import type { Plan } from '../../plan/plan.js';
import type { Forwarding } from '../routers/forwarding.js';
import type { Topology } from '../topology.js';
import type { TraceResult } from './results.js';
import { traceLsps, traceRemainders } from './trace-lsps.js';
import { tracePseudowires, traceVrfs } from './trace-vpns.js';
import { Tracer } from './tracer.js';

/** Traces every service that the devices hold, and names those of the plan that they lack. */
export function traceNetwork(
  plan: Plan,
  topology: Topology,
  devices: ReadonlyMap<string, Forwarding>,
): Pick<TraceResult, 'services' | 'links'> {
  const tracer = new Tracer(plan, topology, devices);
  const steps = [traceLsps, tracePseudowires, traceVrfs, traceRemainders];
  return { services: steps.flatMap((step) => step(tracer)), links: tracer.links };
}
