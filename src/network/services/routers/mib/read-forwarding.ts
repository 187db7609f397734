import { groupBy } from '../../../../base/index.js';
import type { Rows } from '../../rows/rows.js';
import type { Row } from '../../rows/table.js';
import type { Entry, Forwarding, Head, PseudowireEnd, VrfRoute, VrfSite } from '../forwarding.js';
import type { Interfaces } from './interfaces.js';
import { brokenEntry, downFault, LabelTable } from './label-table.js';
import { Heads } from './read-heads.js';
import * as tables from './tables.js';
import { addressIn, numberIn, octetsOf } from './values.js';

/** What carries a pseudowire: a tunnel, a bare cross-connect or just an interface (RFC 5602). */
function carrierOf(outer: Row, head: Head | undefined, labels: LabelTable): Entry | undefined {
  const bits = outer.pwMplsMplsType?.split(' ') ?? [];
  if (bits.includes('mplsTe')) return head?.entry;
  if (bits.includes('pwOnly')) {
    const name = labels.interfaces.nameOf(outer.pwMplsOutboundIfIndex);
    return { id: '', pops: 0, out: { interface: name, nextHop: undefined, labels: [] } };
  }
  const crossConnect = labels.originatingWith(outer.pwMplsOutboundLsrXcIndex);
  return crossConnect && labels.entryOf(crossConnect);
}

function readPseudowires(labels: LabelTable, heads: Heads): PseudowireEnd[] {
  const tunnels = groupBy(heads.all, ({ tunnel }) => tunnel?.index ?? '');
  return labels.rows.all(tables.PSEUDOWIRES).map((row) => {
    const name = row.pwName || `pseudowire ${row.pwID ?? row.pwIndex ?? ''}`;
    const what = row.pwName ? `pseudowire ${name}` : name;
    const outer = labels.rows.get(tables.PSEUDOWIRE_TUNNELS, row.pwIndex) ?? {};
    const peer = addressIn(outer.pwMplsOutboundTunnelPeerLSR);
    const instances = tunnels
      .get(outer.pwMplsOutboundTunnelIndex ?? 'none')
      ?.filter(({ tunnel }) => peer === undefined || tunnel?.egressId === peer);
    const head = instances?.find(({ entry }) => !entry.fault) ?? instances?.[0];
    const carrier = carrierOf(outer, head, labels) ?? brokenEntry('', `${what} has no LSP`);
    const label = numberIn(row.pwOutboundLabel);
    const fault = downFault(what, row.pwRowStatus, row.pwAdminStatus);
    const out = carrier.out && { ...carrier.out, labels: [...carrier.out.labels, label ?? 0] };
    const entry = label === undefined ? brokenEntry('', `${what} has no outbound label`) : carrier;
    return {
      ...{ name, description: row.pwDescr, id: numberIn(row.pwID), head, fault },
      interface: labels.interfaces.nameOf(row.pwIfIndex),
      peerId: addressIn(row.pwPeerAddr),
      inLabel: numberIn(row.pwInboundLabel),
      entry: { id: name, pops: 0, out, fault: fault ?? entry.fault },
    };
  });
}

function remoteRoute(row: Row, labels: LabelTable, heads: Heads): VrfRoute[] {
  const pointer = row.mplsL3VpnVrfRteXCPointer ?? tables.NO_INDEX;
  if (pointer === tables.NO_INDEX) return [];
  const destination = addressIn(row.mplsL3VpnVrfRteInetCidrDest) ?? '';
  const prefix = `${destination}/${row.mplsL3VpnVrfRteInetCidrPfxLen ?? ''}`;
  const what = `the route to ${prefix}`;
  const crossConnect = labels.originatingWith(pointer);
  const entry = crossConnect
    ? labels.entryOf(crossConnect)
    : brokenEntry('', `${what} has no cross-connect`);
  const fault = downFault(what, row.mplsL3VpnVrfRteInetCidrStatus) ?? entry.fault;
  const peerId = addressIn(row.mplsL3VpnVrfRteInetCidrNextHop);
  return [{ prefix, peerId, head: heads.sharing(crossConnect), entry: { ...entry, fault } }];
}

function readVrfs(labels: LabelTable, heads: Heads): VrfSite[] {
  const { rows, interfaces } = labels;
  const ports = groupBy(rows.all(tables.VRF_INTERFACES), (row) => row.mplsL3VpnVrfName);
  const targets = groupBy(rows.all(tables.VRF_TARGETS), (row) => row.mplsL3VpnVrfName);
  const routes = groupBy(rows.all(tables.VRF_ROUTES), (row) => row.mplsL3VpnVrfName);
  return rows.all(tables.VRFS).map((row) => {
    const key = row.mplsL3VpnVrfName;
    const name = octetsOf(key).toString();
    const own = ports.get(key) ?? [];
    return {
      name,
      description: row.mplsL3VpnVrfDescription,
      interfaces: own.flatMap((port) => interfaces.nameOf(port.mplsL3VpnIfConfIndex) ?? []),
      targets: targets.get(key)?.flatMap((target) => target.mplsL3VpnVrfRT ?? []) ?? [],
      routes: routes.get(key)?.flatMap((route) => remoteRoute(route, labels, heads)) ?? [],
      fault:
        downFault(`VRF ${name}`, row.mplsL3VpnVrfConfRowStatus, row.mplsL3VpnVrfConfAdminStatus) ??
        downFault(`an interface of VRF ${name}`, ...own.map((it) => it.mplsL3VpnIfConfRowStatus)),
    };
  });
}

/** What a device with these MIB rows does with packets. */
export function readForwarding(rows: Rows, interfaces: Interfaces): Forwarding {
  const labels = new LabelTable(rows, interfaces);
  const heads = new Heads(labels);
  return {
    entries: groupBy(labels.incoming(), ({ inLabel }) => inLabel),
    heads: heads.all,
    pseudowires: readPseudowires(labels, heads),
    vrfs: readVrfs(labels, heads),
    downInterfaces: interfaces.down(rows),
    reservedLabels: rows
      .all(tables.LDP_LABEL_RANGES)
      .map((row) => [Number(row.mplsLdpEntityGenericLRMin), Number(row.mplsLdpEntityGenericLRMax)]),
  };
}
