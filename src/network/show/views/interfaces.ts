import { table, type MplsView } from './mpls-view.js';

export const interfaces: MplsView = {
  reads: [{ 'IF-MIB': ['ifTable'] }],
  tables(mib) {
    const rows = mib.rows('ifTable').map((it) => ({
      index: it.ifIndex,
      name: it.ifName ?? it.ifDescr,
      description: it.ifAlias,
      mtu: it.ifMtu,
      admin: it.ifAdminStatus,
      status: it.ifOperStatus,
    }));
    return [table('interfaces', ['index', 'name', 'description', 'mtu', 'admin', 'status'], rows)];
  },
};
