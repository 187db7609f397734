// RFC 5601 and RFC 5602. That a pseudowire's tunnel exists is in links.ts.
import type { DataNode, Rule } from '../../../device/plugin/api.js';
import { eachRow, joined, type Fault } from '../part.js';
import { IN_SEGMENTS, PSEUDOWIRES, PSEUDOWIRES_OVER_MPLS } from '../tables.js';
import { FIRST_UNRESERVED, LARGEST_LABEL } from './labels.js';
import { IN_LABELS, PLATFORM_SPACE } from './lsr-rules.js';
import { unique, uniqueAmong, type Claim } from './unique.js';

/** What a label column holds until signalling has given it a label. */
const NOT_YET_KNOWN = 0xffffffff;

/** Over L2TP or UDP, the label columns hold session ids or ports. */
function labelIn(pseudowire: DataNode, leaf: string): number | undefined {
  const label = pseudowire.number(leaf);
  const isMpls = (pseudowire.text('pwPsnType') ?? 'mpls').startsWith('mpls');
  // Some routers show 0 for a label that they have not signalled yet.
  const isSignalled = (pseudowire.text('pwOwner') ?? 'manual') !== 'manual';
  return isMpls && label !== NOT_YET_KNOWN && !(isSignalled && label === 0) ? label : undefined;
}

function labelRule(leaf: string): Rule {
  return eachRow(PSEUDOWIRES, (pseudowire) => {
    const label = labelIn(pseudowire, leaf) ?? FIRST_UNRESERVED;
    if (label >= FIRST_UNRESERVED && label <= LARGEST_LABEL) return undefined;
    const fault = label > LARGEST_LABEL ? 'does not fit 20 bits' : 'is reserved';
    const message = `label ${label} ${fault}; choose one from ${FIRST_UNRESERVED} to ${LARGEST_LABEL}`;
    return { message, leaf };
  });
}

const INBOUND_LABELS: Claim = {
  table: PSEUDOWIRES,
  key: (pseudowire) => [PLATFORM_SPACE, labelIn(pseudowire, 'pwInboundLabel')],
};

/** In-segments and pseudowires draw on one label space. */
const LABEL_USED_ONCE = uniqueAmong([IN_LABELS, INBOUND_LABELS], ([space, label], table, other) => {
  const where = table === IN_SEGMENTS ? ` on interface ${String(space)}` : '';
  return `label ${String(label)} is already used by ${table.describe(other)}${where}; choose another label or delete that row`;
});

const INTERFACE_USED_ONCE = unique(
  PSEUDOWIRES,
  (pseudowire) => [pseudowire.get('pwIfIndex') || undefined],
  (_, other) =>
    `interface ${String(other.get('pwIfIndex'))} already belongs to ${PSEUDOWIRES.describe(other)}; choose another or delete that row`,
);

/** The peer tells signalled pseudowires apart by their type and id (RFC 4447 5.2). */
const ID_USED_ONCE = unique(
  PSEUDOWIRES,
  (row) =>
    row.text('pwOwner') === 'pwIdFecSignaling'
      ? [row.get('pwID') || undefined, row.get('pwPeerAddr'), row.get('pwType') ?? '']
      : undefined,
  (_, other) =>
    `${PSEUDOWIRES.describe(other)} already signals id ${String(other.get('pwID'))} to this peer; choose another pwID or delete that row`,
);

function outerTunnelFault(pseudowire: DataNode): Fault | undefined {
  const leaf = 'pwMplsMplsType';
  const bits = pseudowire.text(leaf)?.split(' ') ?? [];
  const message = `pwOnly means no outer tunnel, so ${leaf} cannot have another bit; drop one`;
  return bits.includes('pwOnly') && bits.length > 1 ? { message, leaf } : undefined;
}

export const PSEUDOWIRE_RULES = joined(LABEL_USED_ONCE, INTERFACE_USED_ONCE, ID_USED_ONCE, {
  rules: [
    labelRule('pwInboundLabel'),
    labelRule('pwOutboundLabel'),
    eachRow(PSEUDOWIRES_OVER_MPLS, outerTunnelFault),
  ],
});
