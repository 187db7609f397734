import { formatPort, type Port } from '../plan/service-plan.js';
import type { PseudowireEnd, VrfRoute, VrfSite } from '../routers/forwarding.js';
import { vrfInterfaces, type VrfInterface } from '../vrf-prefixes.js';
import type { ServiceTrace, TraceProblem } from './results.js';
import type { Tracer } from './tracer.js';
import type { Walk } from './walker.js';

function wrongPort({ exit }: Walk, expected: Port | undefined): TraceProblem | undefined {
  if (!exit || !expected || exit.interface === expected.interface) return undefined;
  const actual = `${exit.device}:${exit.interface ?? '-'}`;
  const message = `it comes out at ${actual}, not at ${formatPort(expected)}`;
  return { kind: 'wrong-exit', device: exit.device, message };
}

function wrongPseudowire({ exit }: Walk, { id }: PseudowireEnd): TraceProblem | undefined {
  if (!exit || (exit.pseudowire && exit.pseudowire.id === id)) return undefined;
  const into = exit.pseudowire ? `pseudowire ${exit.pseudowire.name}` : 'no pseudowire';
  const message = `its label leads into ${into} on ${exit.device}`;
  return { kind: 'wrong-exit', device: exit.device, message };
}

/** Each end of a pseudowire that a device has, and each of the plan's that it lacks. */
export function tracePseudowires(tracer: Tracer): ServiceTrace[] {
  const { owner, plan, topology } = tracer;
  const missing = new Map<string, { name: string; near: Port; far: Port }>(
    plan.pseudowires?.flatMap(({ name, ends }) => {
      const [one, other] = [topology.port(ends[0]), topology.port(ends[1])];
      const ways = [[one, other] as const, [other, one] as const];
      return ways.map(([near, far]) => [`${near.device} ${name}`, { name, near, far }] as const);
    }),
  );
  const found = [...tracer.devices].flatMap(([from, { pseudowires }]) =>
    pseudowires.map((end): ServiceTrace => {
      const key = `${from} ${owner.serviceIn(end.description) ?? ''}`;
      const far = missing.get(key)?.far;
      missing.delete(key);
      const to = far?.device ?? topology.deviceWithId(end.peerId);
      const walk = tracer.follow(from, end.entry, end.interface);
      const problem =
        walk.problem ??
        tracer.wrongExit(walk, to) ??
        wrongPseudowire(walk, end) ??
        wrongPort(walk, far);
      const { name } = end;
      return { name, kind: 'pseudowire', from, to, prefixes: [], hops: walk.hops, problem };
    }),
  );
  const absent = [...missing.values()].map(({ name, near, far }) =>
    tracer.absent({ name, kind: 'pseudowire', from: near.device, to: far.device }),
  );
  return [...found, ...absent];
}

function wrongVrf(tracer: Tracer, { exit }: Walk, vrf: VrfSite): TraceProblem | undefined {
  if (exit?.interface === undefined) return undefined;
  const { device, interface: name } = exit;
  const far = tracer.devices.get(device)?.vrfs.find((it) => it.interfaces.includes(name));
  if (far?.fault) return { ...far.fault, device, message: `on ${device}, ${far.fault.message}` };
  // VRFs written by hand may have another name at each site.
  if (far && (far.name === vrf.name || far.targets.some((it) => vrf.targets.includes(it)))) {
    return undefined;
  }
  const message = `it comes out at ${device}:${name}, which is in ${far ? `VRF ${far.name}` : 'no VRF'}`;
  return { kind: 'wrong-exit', device, message };
}

function traceRoute(tracer: Tracer, from: string, vrf: VrfSite, route: VrfRoute, far?: Port) {
  const to = far?.device ?? tracer.topology.deviceWithId(route.peerId);
  const walk = tracer.follow(from, { ...route.entry, fault: vrf.fault ?? route.entry.fault });
  const problem =
    walk.problem ??
    tracer.wrongExit(walk, to) ??
    wrongVrf(tracer, walk, vrf) ??
    wrongPort(walk, far);
  const { hops } = walk;
  return {
    name: vrf.name,
    kind: 'vrf' as const,
    from,
    to,
    prefixes: [route.prefix],
    hops,
    problem,
  };
}

/** Each route of a VRF to another site, and each of the plan's that a device lacks. */
export function traceVrfs(tracer: Tracer): ServiceTrace[] {
  const { plan, topology, devices } = tracer;
  const missing = new Map<
    string,
    { name: string; from: string; prefix: string; far: VrfInterface }
  >();
  const absent: ServiceTrace[] = [];
  for (const vrf of plan.vrfs ?? []) {
    const { name } = vrf;
    const routed = vrfInterfaces(topology, vrf);
    for (const from of new Set(routed.map(({ device }) => device))) {
      if (!devices.get(from)?.vrfs.some((site) => site.name === name)) {
        absent.push(tracer.absent({ name, kind: 'vrf', from }));
        continue;
      }
      for (const far of routed.filter(({ device }) => device !== from)) {
        for (const prefix of far.advertised) {
          missing.set([from, name, prefix].join('\n'), { name, from, prefix, far });
        }
      }
    }
  }
  const found = [...devices].flatMap(([from, { vrfs }]) =>
    vrfs.flatMap((vrf) =>
      vrf.routes.map((route) => {
        const key = [from, vrf.name, route.prefix].join('\n');
        const far = missing.get(key)?.far;
        missing.delete(key);
        return traceRoute(tracer, from, vrf, route, far);
      }),
    ),
  );
  for (const { name, from, prefix, far } of missing.values()) {
    const problem = {
      kind: 'break',
      device: from,
      message: `${from} has no route to ${prefix}`,
    } as const;
    absent.push({ name, kind: 'vrf', from, to: far.device, prefixes: [prefix], hops: [], problem });
  }
  return [...found, ...absent];
}
