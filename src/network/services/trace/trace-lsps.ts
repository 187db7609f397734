import { HEAD, isPlanned } from '../owner.js';
import { reservationOf } from '../plan/bandwidth.js';
import { formatPrefix, prefixOf } from '../plan/ip-prefix.js';
import type { PlanLsp } from '../plan/service-plan.js';
import type { Entry, Head } from '../routers/forwarding.js';
import type { ServiceTrace, TraceProblem } from './results.js';
import type { Tracer } from './tracer.js';

function steeringProblem(device: string, head: Head, lsp?: PlanLsp): TraceProblem | undefined {
  const { steeringFault: fault, prefixes } = head;
  if (fault) return { kind: fault.kind, device, message: `on ${device}, ${fault.message}` };
  const steered = new Set(prefixes);
  const missing = lsp?.prefixes?.find((text) => !steered.has(formatPrefix(prefixOf(text))));
  if (missing === undefined) return undefined;
  return { kind: 'break', device, message: `${device} does not send ${missing} into it` };
}

function traceHead(tracer: Tracer, from: string, head: Head, lsp?: PlanLsp): ServiceTrace {
  const to = lsp?.to ?? tracer.topology.deviceWithId(head.tunnel?.egressId);
  const bandwidth = head.bandwidth ?? (lsp && reservationOf(lsp.bandwidth));
  const walk = tracer.follow(from, head.entry);
  tracer.reserve(walk, bandwidth ?? 0);
  return {
    name: lsp?.name ?? head.name,
    kind: 'lsp',
    from,
    to: to ?? walk.exit?.device,
    prefixes: head.prefixes,
    bandwidth,
    hops: walk.hops,
    problem: walk.problem ?? tracer.wrongExit(walk, to) ?? steeringProblem(from, head, lsp),
  };
}

/** Every LSP that starts on a device, and each of the plan's that does not. */
export function traceLsps(tracer: Tracer): ServiceTrace[] {
  const { owner, plan, devices } = tracer;
  const missing = new Map(plan.lsps?.map((lsp) => [owner.id(lsp.name, HEAD), lsp]));
  const found = [...devices].flatMap(([device, { heads }]) =>
    heads.map((head) => {
      const name = owner.serviceIn(head.description);
      const id = name === undefined ? head.entry.id : owner.id(name, HEAD);
      const lsp = missing.get(id)?.from === device ? missing.get(id) : undefined;
      if (lsp) missing.delete(id);
      return traceHead(tracer, device, head, lsp);
    }),
  );
  const absent = [...missing.values()].map(({ name, from, to }) =>
    tracer.absent({ name, kind: 'lsp', from, to }),
  );
  return [...found, ...absent];
}

/** Chains of labels written by hand that no traced service leads into. Call it last. */
export function traceRemainders(tracer: Tracer): ServiceTrace[] {
  const left = [...tracer.devices].flatMap(([device, { entries }]) =>
    [...entries.values()]
      .flat()
      .filter((entry) => entry.inLabel !== undefined && !isPlanned(entry.id))
      .filter((entry) => !tracer.hasPassed(entry))
      .map((entry) => ({ device, entry })),
  );
  const fed = new Set<Entry>(
    left.flatMap(({ device, entry }) => tracer.walker.follow(device, entry).entries.slice(1)),
  );
  // A chain is traced from its start. What is left after that goes round in a circle.
  const ordered = [...left.filter(({ entry }) => !fed.has(entry)), ...left];
  return ordered.flatMap(({ device, entry }): ServiceTrace[] => {
    if (tracer.hasPassed(entry)) return [];
    const { hops, exit, problem } = tracer.follow(device, entry);
    const port =
      entry.inInterface === undefined ? undefined : { device, interface: entry.inInterface };
    const isFedFromOutside = port && !tracer.topology.edgeAt(port);
    const unused = isFedFromOutside || problem?.kind === 'loop' ? undefined : true;
    const name = `label ${entry.inLabel ?? ''}`;
    return [
      { name, kind: 'lsp', from: device, to: exit?.device, prefixes: [], hops, problem, unused },
    ];
  });
}
