import { table, type MplsView } from './mpls-view.js';

export const vrfs: MplsView = {
  reads: [
    {
      'IF-MIB': ['ifTable'],
      'MPLS-L3VPN-STD-MIB': [
        'mplsL3VpnVrfTable',
        'mplsL3VpnVrfRTTable',
        'mplsL3VpnIfConfTable',
        'mplsL3VpnVrfRteTable',
      ],
    },
  ],
  tables(mib) {
    const nameOf = mib.interfaceNames();
    const targets = mib.index('mplsL3VpnVrfRTTable', 'mplsL3VpnVrfName');
    const ports = mib.index('mplsL3VpnIfConfTable', 'mplsL3VpnVrfName');
    const targetsOf = (vrf: string | undefined, direction: string) =>
      targets(vrf)
        .filter(({ mplsL3VpnVrfRTType: type }) => type === direction || type === 'both')
        .map((it) => it.mplsL3VpnVrfRT)
        .join(' ');
    const rows = mib.rows('mplsL3VpnVrfTable').map(({ mplsL3VpnVrfName: name, ...it }) => ({
      name,
      rd: it.mplsL3VpnVrfRD,
      import: targetsOf(name, 'import'),
      export: targetsOf(name, 'export'),
      interfaces: ports(name)
        .map((port) => nameOf(port.mplsL3VpnIfConfIndex))
        .join(' '),
      admin: it.mplsL3VpnVrfConfAdminStatus,
      status: it.mplsL3VpnVrfOperStatus,
    }));
    const routes = mib.rows('mplsL3VpnVrfRteTable').map((it) => ({
      vrf: it.mplsL3VpnVrfName,
      prefix: `${it.mplsL3VpnVrfRteInetCidrDest ?? ''}/${it.mplsL3VpnVrfRteInetCidrPfxLen ?? ''}`,
      type: it.mplsL3VpnVrfRteInetCidrType,
      nextHop: it.mplsL3VpnVrfRteInetCidrNextHop,
      interface: nameOf(it.mplsL3VpnVrfRteInetCidrIfIndex),
    }));
    return [
      table('vrfs', ['name', 'rd', 'import', 'export', 'interfaces', 'admin', 'status'], rows),
      table('vrfRoutes', ['vrf', 'prefix', 'type', 'nextHop', 'interface'], routes),
    ];
  },
};
