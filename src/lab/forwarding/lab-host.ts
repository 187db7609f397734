import { createHash } from 'node:crypto';
import {
  firstAddress,
  formatIp,
  formatPrefix,
  prefixOf,
  type PlanHost,
} from '../../network/index.js';
import type { LabNode } from './lab-site.js';
import { run } from './tools.js';

export const HOST_INTERFACE = 'eth0';

/** The switches route whatever reaches them, so no device needs to own these. */
const GATEWAY = { ipv4: '169.254.0.1', ipv6: 'fe80::1', mac: '02:00:00:00:00:01' };

export const addressOf = ({ address }: PlanHost): string => formatIp(prefixOf(address).address);

/** It follows from the IP address, so that one entry fits that address in every VRF. */
export function macOf(host: PlanHost): string {
  const hex = createHash('sha256').update(addressOf(host)).digest('hex').slice(0, 10);
  return `02${hex.replace(/../g, ':$&')}`;
}

function neighborsOf(host: PlanHost, all: readonly PlanHost[]): PlanHost[] {
  const own = prefixOf(host.address);
  return all.filter((other) => {
    const { address } = prefixOf(other.address);
    const isNear = firstAddress({ address, length: own.length }).equals(firstAddress(own));
    return isNear && !address.equals(own.address);
  });
}

/**
 * Gives a host its address and a default route. Its neighbours are fixed, so it reaches those of its
 * subnet alike over a pseudowire and through a router.
 */
export async function configureHost(
  host: PlanHost,
  { namespace }: LabNode,
  all: readonly PlanHost[],
) {
  const prefix = prefixOf(host.address);
  const isIpv4 = prefix.address.length === 4;
  const gateway = isIpv4 ? GATEWAY.ipv4 : GATEWAY.ipv6;
  const dev = `dev ${HOST_INTERFACE}`;
  const neighbor = (address: string, mac: string) =>
    `neigh replace ${address} lladdr ${mac} ${dev} nud permanent`;
  const input = [
    'link set lo up',
    // Without a link-local address it sends nothing unasked, and the counters show only the user's packets.
    `link set ${dev} address ${macOf(host)} addrgenmode none`,
    `link set ${dev} up`,
    `address add ${formatPrefix(prefix)} ${dev}${isIpv4 ? '' : ' nodad'}`,
    neighbor(gateway, GATEWAY.mac),
    `route add ${isIpv4 ? '0.0.0.0/0' : '::/0'} via ${gateway} ${dev}${isIpv4 ? ' onlink' : ''}`,
    ...neighborsOf(host, all).map((other) => neighbor(addressOf(other), macOf(other))),
  ];
  await run('ip', ['-netns', namespace, '-batch', '-'], { input });
  // A veth leaves checksums to the hardware, and the userspace datapath does not fill them in.
  await run('ethtool', ['-K', HOST_INTERFACE, 'tx', 'off'], { namespace });
}
