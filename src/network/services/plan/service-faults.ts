import { isIPv4 } from 'node:net';
import type { SchemaFault } from '../../../base/index.js';
import { formatPrefix } from './ip-prefix.js';
import { PlanChecker, type PlanPath } from './plan-checker.js';
import {
  formatPort,
  vrfInterfacesOf,
  type PlanHost,
  type PlanLink,
  type PlanLsp,
  type PlanPseudowire,
  type PlanVrf,
  type Port,
  type ServiceDevice,
  type ServicePlan,
} from './service-plan.js';

/** MplsL3VpnName (RFC 4382). */
const LONGEST_VRF_NAME = 31;

/** Links, pseudowires and VRFs each need an interface to themselves. */
function ownPort(check: PlanChecker, path: PlanPath, text: string): Port | undefined {
  const port = check.port(path, text);
  if (port) check.once(path, `the interface ${formatPort(port)}`, 'an interface has one use');
  return port;
}

function checkEnds(check: PlanChecker, path: PlanPath, ends: readonly string[]): Port[] {
  const ports = ends.flatMap((end, at) => ownPort(check, [...path, 'ends', at], end) ?? []);
  if (ports[1] && ports[0]?.device === ports[1].device) {
    check.fault(path, `has both ends on ${ports[1].device}; join two devices`);
  }
  return ports;
}

function checkDevice(check: PlanChecker, path: PlanPath, { routerId, labels }: ServiceDevice) {
  if (labels && labels[0] > labels[1])
    check.fault([...path, 'labels'], 'must give the lowest first');
  if (routerId === undefined) return;
  const at = [...path, 'routerId'];
  if (isIPv4(routerId)) check.once(at, `the router id ${routerId}`, 'give each device its own');
  else check.fault(at, 'must be an IPv4 address, such as 10.0.0.1');
}

function checkLink(check: PlanChecker, path: PlanPath, link: PlanLink): Port[] {
  const ports = checkEnds(check, path, link.ends);
  check.bandwidth([...path, 'bandwidth'], link.bandwidth);
  const at = [...path, 'subnet'];
  const subnet = link.subnet === undefined ? undefined : check.subnet(at, link.subnet);
  if (!subnet) return ports;
  if (subnet.length === subnet.address.length * 8) check.fault(at, 'has no room for two ends');
  check.once(at, `the subnet ${formatPrefix(subnet)}`, 'give each link its own');
  return ports;
}

function checkHost(check: PlanChecker, path: PlanPath, host: PlanHost, linked: Set<string>) {
  check.once([...path, 'name'], `the host name ${host.name}`, 'give each host its own');
  check.address([...path, 'address'], host.address);
  const port = check.port([...path, 'at'], host.at);
  if (port && linked.has(formatPort(port))) {
    check.fault([...path, 'at'], `is ${host.at}, the end of a link; choose another interface`);
  }
}

function checkLsp(check: PlanChecker, path: PlanPath, lsp: PlanLsp): void {
  const { from, to, via = [], avoid = [], prefixes = [] } = lsp;
  check.endDevice([...path, 'from'], from);
  check.endDevice([...path, 'to'], to);
  if (from === to) check.fault(path, `starts and ends at ${to}; name two devices`);
  check.bandwidth([...path, 'bandwidth'], lsp.bandwidth);
  via.forEach((name, index) => {
    const at = [...path, 'via', index];
    check.device(at, name);
    if (name === from || name === to || via.indexOf(name) < index) {
      check.fault(at, `is ${name}, which is on the path already; a path passes a device once`);
    }
  });
  avoid.forEach((name, index) => {
    const at = [...path, 'avoid', index];
    check.device(at, name);
    if ([from, to, ...via].includes(name)) check.fault(at, `is ${name}, which the path must pass`);
  });
  prefixes.forEach((text, index) => {
    const at = [...path, 'prefixes', index];
    const prefix = check.subnet(at, text);
    if (prefix) check.once(at, `the prefix ${formatPrefix(prefix)} at ${from}`, 'keep one');
  });
}

function checkPseudowire(check: PlanChecker, path: PlanPath, { id, ends }: PlanPseudowire): void {
  const devices = checkEnds(check, path, ends).map(({ device }) => device);
  for (const device of devices) check.endDevice([...path, 'ends'], device);
  const what = `the id ${id} between ${devices.sort().join(' and ')}`;
  if (devices.length === 2) check.once([...path, 'id'], what, 'choose another id');
}

function checkVrf(check: PlanChecker, path: PlanPath, vrf: PlanVrf): void {
  if (Buffer.byteLength(vrf.name) > LONGEST_VRF_NAME) {
    check.fault([...path, 'name'], `is longer than the ${LONGEST_VRF_NAME} bytes that a VRF has`);
  }
  const devices = new Set<string>();
  vrfInterfacesOf(vrf).forEach(({ at, prefixes = [] }, index) => {
    const place = [...path, 'interfaces', index];
    const port = ownPort(check, place, at);
    if (port) check.endDevice(place, port.device);
    if (port) devices.add(port.device);
    prefixes.forEach((text, position) => {
      const here = [...place, 'prefixes', position];
      const prefix = check.subnet(here, text);
      if (prefix) check.once(here, `the prefix ${formatPrefix(prefix)} in ${vrf.name}`, 'keep one');
    });
  });
  for (const device of devices) {
    check.once([...path, 'rd'], `the RD ${vrf.rd} on ${device}`, 'give each VRF its own');
  }
}

/** The mistakes in a plan's links, hosts and services that its JSON Schema cannot see. */
export function serviceFaults(
  plan: ServicePlan,
  devices: ReadonlyMap<string, ServiceDevice>,
): SchemaFault[] {
  const check = new PlanChecker(devices);
  [...devices.values()].forEach((device, at) => checkDevice(check, ['devices', at], device));
  const linked = plan.links?.flatMap((link, at) => checkLink(check, ['links', at], link));
  const linkedPorts = new Set(linked?.map(formatPort));
  plan.hosts?.forEach((host, at) => checkHost(check, ['hosts', at], host, linkedPorts));
  for (const section of ['lsps', 'pseudowires', 'vrfs'] as const) {
    plan[section]?.forEach(({ name }, at) => {
      check.once([section, at, 'name'], `the name ${name}`, 'give each service its own');
    });
  }
  plan.lsps?.forEach((lsp, at) => checkLsp(check, ['lsps', at], lsp));
  plan.pseudowires?.forEach((wire, at) => checkPseudowire(check, ['pseudowires', at], wire));
  plan.vrfs?.forEach((vrf, at) => checkVrf(check, ['vrfs', at], vrf));
  return check.faults;
}
