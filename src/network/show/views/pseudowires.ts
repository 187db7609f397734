import { table, type MplsView } from './mpls-view.js';

export const pseudowires: MplsView = {
  reads: [
    {
      'IF-MIB': ['ifTable'],
      'PW-STD-MIB': ['pwTable'],
      'PW-MPLS-STD-MIB': ['pwMplsTable'],
      'MPLS-TE-STD-MIB': ['mplsTunnelTable'],
    },
  ],
  tables(mib) {
    const nameOf = mib.interfaceNames();
    const carriers = mib.index('pwMplsTable', 'pwIndex');
    const tunnelsTo = mib.index('mplsTunnelTable', 'mplsTunnelIndex', 'mplsTunnelEgressLSRId');
    const rows = mib.rows('pwTable').map((it) => {
      const [carrier] = carriers(it.pwIndex);
      const index = carrier?.pwMplsOutboundTunnelIndex;
      const [tunnel] = tunnelsTo(index, carrier?.pwMplsOutboundTunnelPeerLSR);
      return {
        name: [it.pwName, it.pwIndex].find(Boolean),
        id: it.pwID,
        type: it.pwType,
        interface: nameOf(it.pwIfIndex),
        peer: it.pwPeerAddr,
        inLabel: it.pwInboundLabel,
        outLabel: it.pwOutboundLabel,
        tunnel: [tunnel?.mplsTunnelName, index].find(Boolean),
        admin: it.pwAdminStatus,
        status: it.pwOperStatus,
      };
    });
    const columns = ['name', 'id', 'type', 'interface', 'peer', 'inLabel', 'outLabel', 'tunnel'];
    return [table('pseudowires', [...columns, 'admin', 'status'], rows)];
  },
};
