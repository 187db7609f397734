// An LSP as rows of MPLS-LSR-STD-MIB and MPLS-TE-STD-MIB.
import { reservationOf } from '../../plan/bandwidth.js';
import type { Row } from '../../rows/table.js';
import type { Send, WantedHead, WantedHop } from '../router.js';
import { writeFtnRules } from './ftn-rows.js';
import { freeNumbers, type RowWriter } from './row-writer.js';
import * as tables from './tables.js';
import * as values from './values.js';

const { addressType, fromRouterId, fromText } = values;

/** MplsTunnelIndex (RFC 3811). */
const HIGHEST_TUNNEL_INDEX = 65535;

/** The rows of one forwarding entry, which all have its `id` as their index. */
export function writeEntry(writer: RowWriter, id: string, inLabel?: number, out?: Row): Row {
  const index = fromText(id);
  if (inLabel !== undefined) {
    writer.add(tables.IN_SEGMENTS, {
      mplsInSegmentIndex: index,
      mplsInSegmentInterface: '0',
      mplsInSegmentLabel: String(inLabel),
    });
  }
  if (out) writer.add(tables.OUT_SEGMENTS, { mplsOutSegmentIndex: index, ...out });
  return writer.add(tables.CROSS_CONNECTS, {
    mplsXCIndex: index,
    mplsXCInSegmentIndex: inLabel === undefined ? tables.NO_INDEX : index,
    mplsXCOutSegmentIndex: out ? index : tables.NO_INDEX,
  });
}

function outSegment(writer: RowWriter, { edge: { from, nextHop }, label }: Send): Row {
  return {
    mplsOutSegmentInterface: writer.ifIndexOf(from.interface),
    mplsOutSegmentTopLabel: String(label),
    mplsOutSegmentNextHopAddrType: nextHop && addressType(nextHop),
    mplsOutSegmentNextHopAddr: nextHop && writer.address(nextHop),
  };
}

function writeHopList(writer: RowWriter, index: string, { lsp, path }: WantedHead): void {
  path.forEach(({ nextHop = '0.0.0.0' }, position) => {
    writer.add(tables.HOPS, {
      mplsTunnelHopListIndex: index,
      mplsTunnelHopPathOptionIndex: '1',
      mplsTunnelHopIndex: String(position + 1),
      mplsTunnelHopAddrType: addressType(nextHop),
      mplsTunnelHopIpAddr: writer.address(nextHop),
      mplsTunnelHopIpPrefixLen: addressType(nextHop) === 'ipv6' ? '128' : '32',
      mplsTunnelHopType: 'strict',
      mplsTunnelHopPathOptionName: position === 0 ? writer.owner.description(lsp.name) : undefined,
    });
  });
}

function writeTunnel(writer: RowWriter, index: string, head: WantedHead): Row {
  const { lsp, id, send } = head;
  const { topology } = writer.device;
  const [ingressId = '', egressId = ''] = [lsp.from, lsp.to].map((end) => topology.routerIdOf(end));
  const crossConnect = writeEntry(writer, id, undefined, outSegment(writer, send));
  writer.tunnels.set(lsp.name, { index, ingressId, egressId, outSegment: fromText(id) });
  writeHopList(writer, index, head);
  const rate = String(reservationOf(lsp.bandwidth) / 1000);
  writer.add(tables.RESOURCES, {
    mplsTunnelResourceIndex: index,
    mplsTunnelResourceMaxRate: rate,
    mplsTunnelResourceMeanRate: rate,
  });
  return writer.add(tables.TUNNELS, {
    mplsTunnelIndex: index,
    mplsTunnelInstance: '1',
    mplsTunnelIngressLSRId: fromRouterId(ingressId),
    mplsTunnelEgressLSRId: fromRouterId(egressId),
    mplsTunnelName: lsp.name,
    mplsTunnelDescr: writer.owner.description(lsp.name),
    mplsTunnelXCPointer: values.crossConnectPointer(crossConnect),
    mplsTunnelResourcePointer: values.resourcePointer(index),
    mplsTunnelHopTableIndex: index,
    mplsTunnelPathInUse: '1',
    mplsTunnelAdminStatus: 'up',
  });
}

/** The number that each LSP's tunnel has now, or had until someone deleted it. */
function heldNumbers({ owned, owner }: RowWriter): Map<string | undefined, string | undefined> {
  const numbers = new Map<string | undefined, string | undefined>();
  for (const hop of owned.all(tables.HOPS)) {
    numbers.set(owner.serviceIn(hop.mplsTunnelHopPathOptionName), hop.mplsTunnelHopListIndex);
  }
  for (const tunnel of owned.all(tables.TUNNELS)) {
    numbers.set(owner.serviceIn(tunnel.mplsTunnelDescr), tunnel.mplsTunnelIndex);
  }
  return numbers;
}

export function writeHeads(writer: RowWriter, heads: readonly WantedHead[]): void {
  const held = heldNumbers(writer);
  const nextFree = freeNumbers([
    ...writer.held(tables.TUNNELS, 'mplsTunnelIndex'),
    ...writer.held(tables.HOPS, 'mplsTunnelHopListIndex'),
    ...writer.held(tables.RESOURCES, 'mplsTunnelResourceIndex'),
  ]);
  const steered = heads.map((head) => {
    const { lsp } = head;
    writer.begin(`LSP ${lsp.name}`, tables.TE, ...(lsp.prefixes?.length ? [tables.FTN] : []));
    const index = held.get(lsp.name) ?? nextFree();
    if (Number(index) > HIGHEST_TUNNEL_INDEX) throw writer.refusal('it has no tunnel index left');
    return { lsp, pointer: values.tunnelPointer(writeTunnel(writer, index, head)) };
  });
  writeFtnRules(writer, steered);
}

export function writeHop(writer: RowWriter, { lsp, id, inLabel, send }: WantedHop): void {
  writer.begin(`LSP ${lsp.name}`);
  writeEntry(writer, id, inLabel, send && outSegment(writer, send));
}
