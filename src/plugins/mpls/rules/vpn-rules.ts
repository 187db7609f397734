// RFC 4382.
import type { DataNode } from '../../../device/plugin/api.js';
import { eachRow, joined, type Fault } from '../part.js';
import { VRF_INTERFACES, VRF_ROUTES, VRFS } from '../tables.js';
import { prefixLengthFault } from './column-faults.js';
import { unique } from './unique.js';

const DESTINATION = 'mplsL3VpnVrfRteInetCidrDest';
const TYPE = `${DESTINATION}Type`;
const LENGTH = 'mplsL3VpnVrfRteInetCidrPfxLen';

function hostBitsFault(route: DataNode): Fault | undefined {
  const length = route.number(LENGTH) ?? 0;
  const isAddress = ['ipv4', 'ipv6'].includes(route.text(TYPE) ?? '');
  const hostBitsOf = (octet: number, at: number) =>
    octet & (0xff >> Math.min(8, Math.max(0, length - at * 8)));
  if (!isAddress || !route.bytes(DESTINATION)?.some(hostBitsOf)) return undefined;
  const message = `${DESTINATION} has bits set beyond its prefix length of ${length}; clear them`;
  return { message, leaf: DESTINATION };
}

/** Read as people write it, since agents give a distinguisher as text or as its eight octets. */
const DISTINGUISHER_USED_ONCE = unique(
  VRFS,
  (vrf) => [vrf.readable('mplsL3VpnVrfRD') || undefined],
  (vrf, other) =>
    `route distinguisher ${vrf.readable('mplsL3VpnVrfRD') ?? ''} is already used by ${VRFS.describe(other)}; choose another or delete that row`,
);

const INTERFACE_IN_ONE_VRF = unique(
  VRF_INTERFACES,
  (row) => [row.get('mplsL3VpnIfConfIndex')],
  (_, { readableKeys: [vrf = '', ifIndex = ''] }) =>
    `interface ${ifIndex} is already in VRF ${vrf}; take it out of that one first`,
);

export const VPN_RULES = joined(DISTINGUISHER_USED_ONCE, INTERFACE_IN_ONE_VRF, {
  rules: [
    eachRow(VRF_ROUTES, (route) => prefixLengthFault(route, TYPE, LENGTH) ?? hostBitsFault(route)),
  ],
});
