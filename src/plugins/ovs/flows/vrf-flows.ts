// The routes of VRFs (RFC 4382).
import type { DataNode } from '../../../device/plugin/api.js';
import { NO_INDEX, VRF_ROUTES } from '../mib-tables.js';
import { familyNamed, formatAddress } from './addresses.js';
import type { FlowSet, FlowSource } from './flow-set.js';
import { idOf, REGISTERS } from './pipeline.js';

const column = (name: string) => `mplsL3VpnVrfRteInetCidr${name}`;

function actionsOf(route: DataNode, flows: FlowSet): string[] {
  if (['reject', 'blackhole'].includes(route.text(column('Type')) ?? '')) return [];
  const lsp = route.text('mplsL3VpnVrfRteXCPointer') ?? NO_INDEX;
  if (lsp !== NO_INDEX) return ['dec_ttl', flows.pipeline.to('lsp', lsp)];
  const ifIndex = flows.interfaceIn(VRF_ROUTES, route, column('IfIndex'));
  return ifIndex === 0
    ? []
    : ['dec_ttl', flows.pipeline.send(ifIndex, route.bytes(column('NextHop')))];
}

const metricOf = (route: DataNode) => route.number(column('Metric1')) ?? -1;

/** The routes of one VRF to one prefix, of which that with the lowest metric is used. */
export const VRF_ROUTE_FLOWS: FlowSource = {
  table: VRF_ROUTES,
  keysOf: ({ keys }) => keys.slice(0, 4),
  build(keys, config, flows) {
    const [route] = VRF_ROUTES.active(config, ...keys).sort((a, b) => metricOf(a) - metricOf(b));
    if (!route) return;
    const [vrf = '', type, , length] = keys;
    const [family, address] = [familyNamed(String(type)), route.bytes(column('Dest'))];
    if (!family || address?.length !== family.bits / 8) {
      flows.refuse(VRF_ROUTES, route, 'leads to neither an ipv4 nor an ipv6 prefix');
      return;
    }
    const prefix = `${family.destination}=${formatAddress(address)}/${String(length)}`;
    const match = `${family.protocol},${REGISTERS.target}=${idOf(vrf)},${prefix}`;
    flows.add('vrf', Number(length) + 1, match, ...actionsOf(route, flows));
  },
};
