// One site of a VRF as rows of MPLS-L3VPN-STD-MIB (RFC 4382), with the labels of its routes.
import { groupBy } from '../../../../base/index.js';
import { prefixOf } from '../../plan/ip-prefix.js';
import type { PlanVrf } from '../../plan/service-plan.js';
import type { Row } from '../../rows/table.js';
import type { VrfExit, VrfPort, WantedVrf } from '../router.js';
import { writeEntry } from './lsp-rows.js';
import { freeNumbers, type RowWriter } from './row-writer.js';
import * as tables from './tables.js';
import { addressType, fromAddress, fromText } from './values.js';

function route(vrf: PlanVrf, destination: string, nextHop?: string): Row {
  const { address, length } = prefixOf(destination);
  return {
    mplsL3VpnVrfName: fromText(vrf.name),
    mplsL3VpnVrfRteInetCidrDestType: addressType(destination),
    mplsL3VpnVrfRteInetCidrDest: address.toString('base64'),
    mplsL3VpnVrfRteInetCidrPfxLen: String(length),
    mplsL3VpnVrfRteInetCidrPolicy: '0.0',
    mplsL3VpnVrfRteInetCidrNHopType: nextHop === undefined ? 'unknown' : 'ipv4',
    mplsL3VpnVrfRteInetCidrNextHop: nextHop === undefined ? '' : fromAddress(nextHop),
  };
}

/** A label for each interface, so that the far end needs no lookup in the VRF (RFC 4364 4.3.2). */
function writePort(writer: RowWriter, vrf: PlanVrf, port: VrfPort): void {
  const ifIndex = writer.ifIndexOf(port.interface);
  const out = { mplsOutSegmentInterface: ifIndex, mplsOutSegmentPushTopLabel: 'false' };
  writeEntry(writer, port.id, port.label, out);
  writer.add(tables.VRF_INTERFACES, {
    mplsL3VpnVrfName: fromText(vrf.name),
    mplsL3VpnIfConfIndex: ifIndex,
  });
  for (const prefix of port.prefixes) {
    writer.add(tables.VRF_ROUTES, {
      ...route(vrf, prefix),
      mplsL3VpnVrfRteInetCidrIfIndex: ifIndex,
      mplsL3VpnVrfRteInetCidrType: 'local',
    });
  }
}

/** The cross-connect shares the LSP's out-segment, so the routes follow when the LSP moves. */
function writeExit(writer: RowWriter, vrf: PlanVrf, exit: VrfExit): void {
  const index = fromText(exit.id);
  writer.add(tables.LABEL_STACKS, {
    mplsLabelStackIndex: index,
    mplsLabelStackLabelIndex: '1',
    mplsLabelStackLabel: String(exit.label),
  });
  writer.add(tables.CROSS_CONNECTS, {
    mplsXCIndex: index,
    mplsXCInSegmentIndex: tables.NO_INDEX,
    mplsXCOutSegmentIndex: writer.tunnelOf(exit.ride).outSegment,
    mplsXCLabelStackIndex: index,
  });
  for (const prefix of exit.prefixes) {
    writer.add(tables.VRF_ROUTES, {
      ...route(vrf, prefix, exit.peerId),
      mplsL3VpnVrfRteInetCidrType: 'remote',
      mplsL3VpnVrfRteXCPointer: index,
    });
  }
}

function writeTargets(writer: RowWriter, vrf: PlanVrf, held: readonly Row[]): void {
  const description = writer.owner.description(vrf.name);
  const nextFree = freeNumbers(held.map((row) => row.mplsL3VpnVrfRTIndex));
  for (const target of (vrf.targets ?? []).map(fromText)) {
    const own = held.find(
      (row) => row.mplsL3VpnVrfRT === target && row.mplsL3VpnVrfRTDescr === description,
    );
    writer.add(tables.VRF_TARGETS, {
      mplsL3VpnVrfName: fromText(vrf.name),
      mplsL3VpnVrfRTIndex: own?.mplsL3VpnVrfRTIndex ?? nextFree(),
      mplsL3VpnVrfRTType: 'both',
      mplsL3VpnVrfRT: target,
      mplsL3VpnVrfRTDescr: description,
    });
  }
}

export function writeVrfs(writer: RowWriter, sites: readonly WantedVrf[]): void {
  const { rows } = writer.device;
  const targets = groupBy(rows.all(tables.VRF_TARGETS), (row) => row.mplsL3VpnVrfName);
  for (const { vrf, ports, exits } of sites) {
    writer.begin(`VRF ${vrf.name}`, tables.L3VPN);
    const name = fromText(vrf.name);
    if (rows.get(tables.VRFS, name) && !writer.owned.get(tables.VRFS, name)) {
      throw writer.refusal("it has a VRF of that name which is not this plan's; choose another");
    }
    writer.add(tables.VRFS, {
      mplsL3VpnVrfName: name,
      mplsL3VpnVrfDescription: writer.owner.description(vrf.name),
      mplsL3VpnVrfRD: fromText(vrf.rd),
      mplsL3VpnVrfConfAdminStatus: 'up',
    });
    writeTargets(writer, vrf, targets.get(name) ?? []);
    for (const port of ports) writePort(writer, vrf, port);
    for (const exit of exits) writeExit(writer, vrf, exit);
  }
}
