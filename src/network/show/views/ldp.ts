import { table, type MplsView } from './mpls-view.js';

export const ldp: MplsView = {
  reads: [{ 'MPLS-LDP-STD-MIB': ['mplsLdpEntityTable', 'mplsLdpPeerTable'] }],
  tables(mib) {
    const entities = mib.rows('mplsLdpEntityTable').map((it) => ({
      ldpId: it.mplsLdpEntityLdpId,
      entity: it.mplsLdpEntityIndex,
      target: it.mplsLdpEntityTargetPeerAddr,
      distribution: it.mplsLdpEntityLabelDistMethod,
      retention: it.mplsLdpEntityLabelRetentionMode,
      admin: it.mplsLdpEntityAdminStatus,
      status: it.mplsLdpEntityOperStatus,
    }));
    const sessions = mib.rows('mplsLdpPeerTable').map((it) => ({
      peer: it.mplsLdpPeerLdpId,
      address: it.mplsLdpPeerTransportAddr,
      ldpId: it.mplsLdpEntityLdpId,
      role: it.mplsLdpSessionRole,
      keepAlive: it.mplsLdpSessionKeepAliveTime,
      status: it.mplsLdpSessionState,
    }));
    return [
      table(
        'ldpEntities',
        ['ldpId', 'entity', 'target', 'distribution', 'retention', 'admin', 'status'],
        entities,
      ),
      table('ldpSessions', ['peer', 'address', 'ldpId', 'role', 'keepAlive', 'status'], sessions),
    ];
  },
};
