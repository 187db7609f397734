// Ethernet over MPLS, without a control word (RFC 4448).
import type { Config, DataNode } from '../../../device/plugin/api.js';
import { isEnabled, NO_INDEX, PSEUDOWIRES, PSEUDOWIRES_OVER_MPLS, TUNNELS } from '../mib-tables.js';
import type { FlowSet } from './flow-set.js';
import { headBranches } from './lsp-flows.js';
import { LARGEST_LABEL, MOST_LABELS, set } from './pipeline.js';
import { lspOf } from './tunnel-flows.js';

const routerId = (row: DataNode, leaf: string) =>
  row.bytes(leaf)?.reduce((id, octet) => id * 256 + octet, 0) ?? 0;

/** The first instance of the named tunnel that is up. An end that is left at zero is any. */
function tunnelOf(outer: DataNode, config: Config): DataNode | undefined {
  const index = outer.get('pwMplsOutboundTunnelIndex');
  const ends = ['Lcl', 'Peer'].map((end) => routerId(outer, `pwMplsOutboundTunnel${end}LSR`));
  return (index ? TUNNELS.active(config, index) : []).find(
    (tunnel) =>
      ends.every((end, at) => end === 0 || end === tunnel.keys[2 + at]) &&
      headBranches(lspOf(tunnel, config) ?? NO_INDEX, config).length > 0,
  );
}

/** The action that takes a labelled frame toward the peer, if there is a way. */
function towardPeer(pseudowire: DataNode, config: Config, flows: FlowSet): string | undefined {
  const outer = PSEUDOWIRES_OVER_MPLS.rowsIn(config).get(...pseudowire.keys);
  if (!outer) return undefined;
  const tunnel = tunnelOf(outer, config);
  const isNonTe = outer.text('pwMplsMplsType')?.includes('mplsNonTe');
  const named = isNonTe ? outer.text('pwMplsOutboundLsrXcIndex') : undefined;
  const lsp = (tunnel ? lspOf(tunnel, config) : named) ?? NO_INDEX;
  if (lsp === NO_INDEX) {
    const ifIndex = flows.interfaceIn(PSEUDOWIRES_OVER_MPLS, outer, 'pwMplsOutboundIfIndex');
    return ifIndex === 0 ? undefined : flows.pipeline.send(ifIndex);
  }
  if (headBranches(lsp, config).some(({ labels }) => labels.length >= MOST_LABELS)) {
    const problem = `adds a label to an LSP that has ${MOST_LABELS}, which is all that Open vSwitch can carry; shorten that LSP's label stack`;
    flows.refuse(PSEUDOWIRES, pseudowire, problem);
  }
  return tunnel ? flows.pipeline.to('tunnel', ...tunnel.keys) : flows.pipeline.to('lsp', lsp);
}

function isSupported(pseudowire: DataNode, flows: FlowSet): boolean {
  const needed = [
    ['pwType', 'ethernet'],
    ['pwPsnType', 'mpls'],
    ['pwCwPreference', 'false'],
  ] as const;
  const unmet = needed.filter(([leaf, value]) => (pseudowire.text(leaf) ?? value) !== value);
  for (const [leaf, value] of unmet) {
    flows.refuse(PSEUDOWIRES, pseudowire, `can be forwarded only if ${leaf} is ${value}`, leaf);
  }
  return unmet.length === 0;
}

/**
 * Adds the flow for frames from the peer, which leave by `output`. Returns the actions for frames
 * from the pseudowire's own port.
 */
export function pseudowireActions(
  pseudowire: DataNode,
  output: string,
  config: Config,
  flows: FlowSet,
): string[] {
  if (!isSupported(pseudowire, flows) || !isEnabled(pseudowire, 'pwAdminStatus')) return [];
  const [inbound = Infinity, outbound = Infinity] = ['In', 'Out'].map((way) =>
    pseudowire.number(`pw${way}boundLabel`),
  );
  if (inbound <= LARGEST_LABEL) {
    const unwrap = 'decap(),decap(packet_type(ns=0,type=0))';
    flows.add(
      'label',
      2,
      `mpls,mpls_label=${inbound},mpls_bos=1`,
      ...(output ? [unwrap, output] : []),
    );
  }
  const onward = towardPeer(pseudowire, config, flows);
  if (outbound > LARGEST_LABEL || onward === undefined) return [];
  return [
    'encap(mpls)',
    set('mpls_label', outbound),
    set('mpls_ttl', 255),
    'encap(ethernet)',
    onward,
  ];
}
