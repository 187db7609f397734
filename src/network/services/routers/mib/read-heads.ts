// Reads where LSPs start: tunnels (RFC 3812), bare cross-connects, and their FTN rules (RFC 3814).
import { groupBy } from '../../../../base/index.js';
import { formatIp, formatPrefix, prefixSpanning } from '../../plan/ip-prefix.js';
import type { Rows } from '../../rows/rows.js';
import type { Row } from '../../rows/table.js';
import type { Head, RowFault } from '../forwarding.js';
import { brokenEntry, downFault, type LabelTable } from './label-table.js';
import * as tables from './tables.js';
import { crossConnectKeys, octetsOf, resourceKeys, routerIdIn, tunnelKeys } from './values.js';

const { CROSS_CONNECTS, FTN_MAPS, FTN_RULES, HOPS, RESOURCES, TUNNELS, VRF_ROUTES } = tables;

/** The destinations that an FTN rule matches: a prefix, or else a range. */
export function destinationOf(rule: Row): string {
  if (!rule.mplsFTNMask?.includes('destAddr')) return 'any';
  const [min, max] = [octetsOf(rule.mplsFTNDestAddrMin), octetsOf(rule.mplsFTNDestAddrMax)];
  const prefix = prefixSpanning(min, max);
  return prefix ? formatPrefix(prefix) : `${formatIp(min)}-${formatIp(max)}`;
}

function targetOf(rows: Rows, { mplsFTNActionPointer: pointer }: Row): Row | undefined {
  return (
    rows.get(TUNNELS, ...tunnelKeys(pointer)) ??
    rows.get(CROSS_CONNECTS, ...crossConnectKeys(pointer))
  );
}

export class Heads {
  readonly all: Head[] = [];
  readonly #byOutSegment = new Map<string | undefined, Head>();
  readonly #rules: ReadonlyMap<Row | undefined, Row[]>;
  readonly #mappings: ReadonlyMap<string | undefined, Row[]>;
  readonly #hops: ReadonlyMap<string, Row[]>;

  constructor(private readonly labels: LabelTable) {
    const { rows } = labels;
    this.#mappings = groupBy(rows.all(FTN_MAPS), (row) => row.mplsFTNMapCurrIndex);
    const applied = rows.all(FTN_RULES).filter((rule) => this.#mappings.has(rule.mplsFTNIndex));
    this.#rules = groupBy(applied, (rule) => targetOf(rows, rule));
    this.#hops = groupBy(rows.all(HOPS), (row) =>
      [row.mplsTunnelHopListIndex, row.mplsTunnelHopPathOptionIndex].join(),
    );
    const bare = new Set(labels.originating);
    for (const tunnel of rows.all(TUNNELS)) {
      if (tunnel.mplsTunnelRole === 'transit' || tunnel.mplsTunnelRole === 'tail') continue;
      const crossConnect = rows.get(
        CROSS_CONNECTS,
        ...crossConnectKeys(tunnel.mplsTunnelXCPointer),
      );
      if (crossConnect) bare.delete(crossConnect);
      this.#add(this.#tunnelHead(tunnel, crossConnect), crossConnect);
    }
    const ofRoutes = new Set(rows.all(VRF_ROUTES).map((row) => row.mplsL3VpnVrfRteXCPointer));
    for (const row of bare) if (!ofRoutes.has(row.mplsXCIndex)) this.#add(this.#bareHead(row), row);
    for (const rule of this.#rules.get(undefined) ?? []) {
      const name = `FTN rule ${rule.mplsFTNIndex ?? ''}`;
      const entry = brokenEntry('', `${name} leads to no tunnel or cross-connect`);
      if (!rule.mplsFTNRowStatus) this.all.push({ name, prefixes: [destinationOf(rule)], entry });
    }
  }

  /** The LSP whose out-segment a cross-connect uses. */
  sharing(crossConnect: Row | undefined): Head | undefined {
    return crossConnect && this.#byOutSegment.get(crossConnect.mplsXCOutSegmentIndex);
  }

  #add(head: Head, crossConnect: Row | undefined): void {
    this.all.push(head);
    if (crossConnect) this.#byOutSegment.set(crossConnect.mplsXCOutSegmentIndex, head);
  }

  #steering(...targets: (Row | undefined)[]): Pick<Head, 'prefixes' | 'steeringFault'> {
    const rules = targets.flatMap((target) => (target && this.#rules.get(target)) ?? []);
    const faultOf = (rule: Row): RowFault | undefined => {
      const mappings = this.#mappings.get(rule.mplsFTNIndex) ?? [];
      const statuses = [rule.mplsFTNRowStatus, ...mappings.map((row) => row.mplsFTNMapRowStatus)];
      return downFault(`the FTN rule for ${destinationOf(rule)}`, ...statuses);
    };
    return { prefixes: rules.map(destinationOf), steeringFault: rules.map(faultOf).find(Boolean) };
  }

  #bareHead(crossConnect: Row): Head {
    const entry = this.labels.entryOf(crossConnect);
    return { name: `cross-connect ${entry.id}`, entry, ...this.#steering(crossConnect) };
  }

  #tunnelHead(tunnel: Row, crossConnect: Row | undefined): Head {
    const index = tunnel.mplsTunnelIndex ?? '';
    const name = tunnel.mplsTunnelName || `tunnel ${index}`;
    const what = `tunnel ${tunnel.mplsTunnelName || index}`;
    const pointer = tunnel.mplsTunnelResourcePointer;
    const resource = this.labels.rows.get(RESOURCES, ...resourceKeys(pointer));
    const hops = this.#hops.get(
      [tunnel.mplsTunnelHopTableIndex, tunnel.mplsTunnelPathInUse].join(),
    );
    const entry = crossConnect
      ? this.labels.entryOf(crossConnect)
      : brokenEntry('', `${what} has no cross-connect`);
    const fault =
      downFault(what, tunnel.mplsTunnelRowStatus, tunnel.mplsTunnelAdminStatus) ??
      downFault(`the resource row of ${what}`, resource?.mplsTunnelResourceRowStatus) ??
      downFault(`a hop of ${what}`, ...(hops ?? []).map((hop) => hop.mplsTunnelHopRowStatus)) ??
      entry.fault;
    const rate = resource?.mplsTunnelResourceMaxRate ?? resource?.mplsTunnelResourceMeanRate;
    return {
      name,
      description: tunnel.mplsTunnelDescr,
      tunnel: {
        index,
        ingressId: routerIdIn(tunnel.mplsTunnelIngressLSRId),
        egressId: routerIdIn(tunnel.mplsTunnelEgressLSRId),
        outSegment: crossConnect?.mplsXCOutSegmentIndex,
      },
      bandwidth: Number(rate ?? 0) * 1000,
      entry: { ...entry, fault },
      ...this.#steering(tunnel, crossConnect),
    };
  }
}
