// A tunnel's flow counts its packets and hands them to its LSP (RFC 3812).
import type { Config, DataNode } from '../../../device/plugin/api.js';
import * as mib from '../mib-tables.js';
import type { FlowSource } from './flow-set.js';
import { targetMatch } from './lsp-flows.js';

const { CROSS_CONNECTS, TUNNELS } = mib;

/** The mplsXCIndex of a tunnel's LSP, unless the tunnel is down of its own accord. */
export function lspOf(tunnel: DataNode, config: Config): string | undefined {
  const resource = mib.keysPointedAt(tunnel, 'mplsTunnelResourcePointer', mib.RESOURCES);
  const path = [tunnel.get('mplsTunnelHopTableIndex') ?? 0, tunnel.get('mplsTunnelPathInUse') ?? 0];
  const hops = path[0] ? mib.HOPS.rowsIn(config).startingWith(...path.filter(Boolean)) : [];
  const isUp =
    TUNNELS.inService(tunnel) &&
    mib.isEnabled(tunnel, 'mplsTunnelAdminStatus') &&
    (!resource || mib.RESOURCES.active(config, ...resource).length > 0) &&
    [...hops].every((hop) => mib.HOPS.inService(hop));
  return isUp ? mib.keysPointedAt(tunnel, 'mplsTunnelXCPointer', CROSS_CONNECTS)?.[0] : undefined;
}

export const TUNNEL_FLOWS: FlowSource = {
  table: TUNNELS,
  keysOf: (row) => row.keys,
  build(keys, config, flows) {
    const tunnel = TUNNELS.rowsIn(config).get(...keys);
    const lsp = tunnel && lspOf(tunnel, config);
    if (tunnel && lsp) flows.add('tunnel', ...targetMatch(tunnel), flows.pipeline.to('lsp', lsp));
  },
};
