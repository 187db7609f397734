// RFC 3812. That a tunnel's hops exist is in links.ts.
import type { DataNode } from '../../../device/plugin/api.js';
import { eachRow, type Fault, type Part } from '../part.js';
import { CROSS_CONNECT_OID, RESOURCE_OID } from '../pointers.js';
import { HOPS, TUNNELS } from '../tables.js';
import { pointerFault, prefixLengthFault } from './column-faults.js';

/** The DEFVAL of mplsTunnelHopIpAddr, which a hop of any type may keep. */
const NO_ADDRESS = 'AAAAAA==';

/** TeHopAddressType. An AS number or LSP id has a column of its own, so the address may be empty. */
const ADDRESS_SIZES = new Map([
  ['ipv4', [4]],
  ['ipv6', [16]],
  ['unnum', [4]],
  ['asnumber', [0, 4]],
  ['lspid', [0, 2, 6]],
]);

function hopAddressFault(hop: DataNode): Fault | undefined {
  const leaf = 'mplsTunnelHopIpAddr';
  const [type = '', address = NO_ADDRESS] = [hop.text('mplsTunnelHopAddrType'), hop.text(leaf)];
  const [size, sizes] = [Buffer.byteLength(address, 'base64'), ADDRESS_SIZES.get(type)];
  if (address === NO_ADDRESS || !sizes || sizes.includes(size)) return undefined;
  const message = `${leaf} has ${size} octets, but mplsTunnelHopAddrType is ${type}, which takes ${sizes.join(' or ')}; change one of them`;
  return { message, leaf, appTag: 'address-type-mismatch' };
}

export const TE_RULES: Part = {
  rules: [
    eachRow(TUNNELS, (tunnel) =>
      pointerFault(tunnel, 'mplsTunnelXCPointer', CROSS_CONNECT_OID, 'mplsXCTable'),
    ),
    eachRow(TUNNELS, (tunnel) =>
      pointerFault(tunnel, 'mplsTunnelResourcePointer', RESOURCE_OID, 'mplsTunnelResourceTable'),
    ),
    eachRow(HOPS, hopAddressFault),
    eachRow(HOPS, (hop) =>
      prefixLengthFault(hop, 'mplsTunnelHopAddrType', 'mplsTunnelHopIpPrefixLen'),
    ),
  ],
};
