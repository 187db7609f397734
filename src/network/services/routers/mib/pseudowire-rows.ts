// One end of a pseudowire as rows of PW-STD-MIB and PW-MPLS-STD-MIB (RFC 5601, RFC 5602).
import type { WantedPseudowire } from '../router.js';
import { freeNumbers, type RowWriter } from './row-writer.js';
import { PSEUDOWIRE_TUNNELS, PSEUDOWIRES, PW, PW_MPLS } from './tables.js';
import { fromAddress } from './values.js';

export function writePseudowires(writer: RowWriter, ends: readonly WantedPseudowire[]): void {
  const held = new Map(writer.owned.all(PSEUDOWIRES).map((row) => [row.pwDescr, row.pwIndex]));
  const nextFree = freeNumbers(writer.held(PSEUDOWIRES, 'pwIndex'));
  for (const end of ends) {
    const { name, id } = end.pseudowire;
    writer.begin(`pseudowire ${name}`, PW, PW_MPLS);
    const pwDescr = writer.owner.description(name);
    const pwIndex = held.get(pwDescr) ?? nextFree();
    writer.add(PSEUDOWIRES, {
      pwIndex,
      pwType: 'ethernet',
      pwOwner: 'manual',
      pwPsnType: 'mpls',
      pwPeerAddr: fromAddress(end.peerId),
      pwIfIndex: writer.ifIndexOf(end.interface),
      pwID: String(id),
      pwOutboundLabel: String(end.outLabel),
      pwInboundLabel: String(end.inLabel),
      pwName: name,
      pwDescr,
      pwAdminStatus: 'up',
    });
    const tunnel = writer.tunnelOf(end.ride);
    writer.add(PSEUDOWIRE_TUNNELS, {
      pwIndex,
      pwMplsMplsType: 'mplsTe',
      pwMplsOutboundTunnelIndex: tunnel.index,
      pwMplsOutboundTunnelLclLSR: fromAddress(tunnel.ingressId),
      pwMplsOutboundTunnelPeerLSR: fromAddress(tunnel.egressId),
    });
  }
}
