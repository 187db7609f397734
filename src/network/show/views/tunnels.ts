import { pointedKeys } from '../label-paths.js';
import { table, type MplsView } from './mpls-view.js';

function bitRate(kilobits: string | undefined): string | undefined {
  const rate = Number(kilobits ?? 0);
  if (rate === 0) return undefined;
  if (rate >= 1e6) return `${rate / 1e6}G`;
  return rate >= 1e3 ? `${rate / 1e3}M` : `${rate}k`;
}

export const tunnels: MplsView = {
  reads: [
    { 'MPLS-TE-STD-MIB': ['mplsTunnelTable', 'mplsTunnelHopTable', 'mplsTunnelResourceTable'] },
  ],
  tables(mib) {
    const hops = mib.index(
      'mplsTunnelHopTable',
      'mplsTunnelHopListIndex',
      'mplsTunnelHopPathOptionIndex',
    );
    const resources = mib.index('mplsTunnelResourceTable', 'mplsTunnelResourceIndex');
    const rows = mib.rows('mplsTunnelTable').map((it) => ({
      name: it.mplsTunnelName,
      tunnel: `${it.mplsTunnelIndex ?? ''}/${it.mplsTunnelInstance ?? ''}`,
      from: it.mplsTunnelIngressLSRId,
      to: it.mplsTunnelEgressLSRId,
      role: it.mplsTunnelRole,
      bandwidth: bitRate(
        resources(pointedKeys(it.mplsTunnelResourcePointer))[0]?.mplsTunnelResourceMaxRate,
      ),
      hops: hops(it.mplsTunnelHopTableIndex, it.mplsTunnelPathInUse)
        .map((hop) => hop.mplsTunnelHopIpAddr)
        .join(' '),
      admin: it.mplsTunnelAdminStatus,
      status: it.mplsTunnelOperStatus,
    }));
    const columns = [
      'name',
      'tunnel',
      'from',
      'to',
      'role',
      'bandwidth',
      'hops',
      'admin',
      'status',
    ];
    return [table('tunnels', columns, rows)];
  },
};
