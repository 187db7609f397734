// What each port takes in and sends out. These flows are few, so they are made afresh for each change.
import type { Config, DataNode } from '../../../device/plugin/api.js';
import * as mib from '../mib-tables.js';
import type { Interface } from '../switch/interfaces.js';
import { FAMILIES, familyOf } from './addresses.js';
import { addMisses, addPopping } from './fixed-flows.js';
import { FlowSet } from './flow-set.js';
import { REGISTERS, set, type Pipeline } from './pipeline.js';
import { pseudowireActions } from './pseudowire-flows.js';

const { PSEUDOWIRES, VRFS, VRF_INTERFACES, INTERFACES } = mib;
const { inInterface, outInterface, handedBack, unused } = REGISTERS;
const BROADCAST = 'ff:ff:ff:ff:ff:ff';

/**
 * A swap rewrites the whole label entry, but the switch caches it for every packet that agrees in
 * the fields that were read. Unread, one packet's bottom-of-stack bit would be given to the next.
 */
const READ_WHOLE_LABEL = `move:mpls_tc->${unused}[0..2],move:mpls_bos->${unused}[3]`;

export function isAdminUp(ifIndex: number, config: Config): boolean {
  const row = INTERFACES.rowsIn(config).get(ifIndex);
  return !row || mib.isEnabled(row, 'ifAdminStatus');
}

const arpReply = (address: string, mac: string) => [
  'move:eth_src->eth_dst',
  set('eth_src', mac),
  'move:arp_sha->arp_tha,move:arp_spa->arp_tpa',
  ...[set('arp_op', 2), set('arp_sha', mac), set('arp_spa', address)],
  'in_port',
];

/** The rows in service that take an interface out of the global table, by its ifIndex. */
function claimsOn(table: mib.Table, leaf: string, config: Config, flows: FlowSet) {
  const claims = table
    .active(config)
    .map((row) => [flows.interfaceIn(table, row, leaf), row] as const);
  return new Map(claims.filter(([ifIndex]) => ifIndex !== 0));
}

class PortFlows {
  constructor(
    private readonly own: Interface,
    private readonly config: Config,
    private readonly flows: FlowSet,
  ) {}

  /** What enters and matches, at `rank` above the lowest of the port's flows. */
  admit(rank: number, match: string, ...actions: string[]): void {
    const { flows, own } = this;
    const from = `in_port=${own.port.number},${handedBack}=0${match && `,${match}`}`;
    flows.add('entry', flows.pipeline.entryPriority + rank, from, ...actions);
  }

  asPseudowire(pseudowire: DataNode, isUp: boolean): void {
    const output = isUp ? `output:${this.own.port.number}` : '';
    const actions = pseudowireActions(pseudowire, output, this.config, this.flows);
    this.admit(0, '', ...(isUp ? actions : []));
  }

  inVrf({ keys: [name = ''] }: DataNode): void {
    const [vrf] = VRFS.active(this.config, name);
    this.admit(0, '');
    if (!vrf || !mib.isEnabled(vrf, 'mplsL3VpnVrfConfAdminStatus')) return;
    for (const { protocol } of FAMILIES)
      this.admit(1, protocol, this.flows.pipeline.to('vrf', name));
    this.addOutput();
  }

  inGlobalTable(): void {
    const { flows, own } = this;
    const { pipeline } = flows;
    const mark = set(inInterface, own.ifIndex);
    this.admit(1, 'mpls', mark, READ_WHOLE_LABEL, pipeline.to('label'));
    for (const { protocol } of FAMILIES) this.admit(1, protocol, mark, pipeline.to('hosts'));
    for (const address of pipeline.neighborsOn(own.ifIndex).keys()) {
      flows.add('hosts', 1, destinationMatch(address), 'dec_ttl', pipeline.send(own.ifIndex));
    }
    this.addOutput();
  }

  private addOutput(): void {
    const { flows } = this;
    const { ifIndex, port, address } = this.own;
    const [here, neighbors] = [`${outInterface}=${ifIndex}`, flows.pipeline.neighborsOn(ifIndex)];
    for (const [neighbor, mac] of neighbors) {
      flows.add('neighbor', 2, `${here},${destinationMatch(neighbor)}`, set('eth_dst', mac));
    }
    const [only, ...others] = new Set(neighbors.values());
    flows.add('neighbor', 1, here, set('eth_dst', only && others.length === 0 ? only : BROADCAST));
    // OpenFlow does not send a packet back by the port that it came from, unless it forgets that.
    flows.add(
      'output',
      1,
      here,
      set('eth_src', port.mac),
      set('in_port', 0),
      `output:${port.number}`,
    );
    if (address) this.admit(1, `arp,arp_op=1,arp_tpa=${address}`, ...arpReply(address, port.mac));
  }
}

function destinationMatch(address: string): string {
  const { protocol, destination } = familyOf(address);
  return `${protocol},${destination}=${address}`;
}

export function portFlows(
  interfaces: Iterable<Interface>,
  config: Config,
  pipeline: Pipeline,
): FlowSet {
  const flows = new FlowSet(pipeline);
  addPopping(flows);
  addMisses(flows);
  const pseudowires = claimsOn(PSEUDOWIRES, 'pwIfIndex', config, flows);
  const vrfs = claimsOn(VRF_INTERFACES, 'mplsL3VpnIfConfIndex', config, flows);
  for (const own of interfaces) {
    const [port, isUp] = [new PortFlows(own, config, flows), isAdminUp(own.ifIndex, config)];
    const [pseudowire, inVrf] = [pseudowires.get(own.ifIndex), vrfs.get(own.ifIndex)];
    if (pseudowire && inVrf) {
      const problem = `takes every frame of interface ${own.ifIndex}, so that cannot be in a VRF too`;
      flows.refuse(PSEUDOWIRES, pseudowire, problem, 'pwIfIndex');
    }
    if (pseudowire) port.asPseudowire(pseudowire, isUp);
    else if (!isUp) port.admit(0, '');
    else if (inVrf) port.inVrf(inVrf);
    else port.inGlobalTable();
  }
  return flows;
}
