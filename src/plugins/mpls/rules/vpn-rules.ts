// RFC 4382 and RFC 5602.
import type { DataNode } from '../../../device/plugin/api.js';
import { eachRow, type Fault, type Part } from '../part.js';
import { PSEUDOWIRES_OVER_MPLS, VRF_ROUTES } from '../tables.js';
import { prefixLengthFault } from './column-faults.js';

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

function outerTunnelFault(pseudowire: DataNode): Fault | undefined {
  const leaf = 'pwMplsMplsType';
  const bits = pseudowire.text(leaf)?.split(' ') ?? [];
  const message = `pwOnly means no outer tunnel, so ${leaf} cannot have another bit; drop one`;
  return bits.includes('pwOnly') && bits.length > 1 ? { message, leaf } : undefined;
}

export const VPN_RULES: Part = {
  rules: [
    eachRow(VRF_ROUTES, (route) => prefixLengthFault(route, TYPE, LENGTH) ?? hostBitsFault(route)),
    eachRow(PSEUDOWIRES_OVER_MPLS, outerTunnelFault),
  ],
};
