// RFC 3815. An extension row needs its entity because its keys are leafrefs.
import type { Config, DataNode, Index } from '../../../device/plugin/api.js';
import {
  eachRow,
  firstOf,
  inServiceBy,
  isSameKey,
  joined,
  type Fault,
  type Part,
} from '../part.js';
import { ATM_RANGES, FECS, FRAME_RELAY_RANGES, GENERIC_RANGES, type Table } from '../tables.js';
import { orderFault, prefixLengthFault } from './column-faults.js';
import { FIRST_UNRESERVED } from './labels.js';

/** The leaves that bound a range. An ATM range has two such pairs: VPIs by VCIs. */
type Bounds = readonly (readonly [min: string, max: string])[];

const entityOf = (range: DataNode) => range.keys.slice(0, 2);

/** A range with no upper bound is its lower bound alone. */
function spansOf(range: DataNode, bounds: Bounds): [number, number][] {
  return bounds.map(([minLeaf, maxLeaf]) => {
    const min = range.number(minLeaf) ?? 0;
    return [min, range.number(maxLeaf) ?? min];
  });
}

/** On a line, ranges that overlap include two neighbours that do. */
function rivalsOf(range: DataNode, bounds: Bounds, index: Index): Iterable<DataNode | undefined> {
  if (bounds.length > 1) return index.find(...entityOf(range));
  return [firstOf(index.below(...range.keys)), firstOf(index.above(...range.keys))];
}

function labelRanges(table: Table, bounds: Bounds): Part {
  const index = inServiceBy(table, (range) => range.keys);
  const shown = (range: DataNode) =>
    spansOf(range, bounds)
      .map((span) => span.join('..'))
      .join(' by ');
  const overlap = (a: DataNode, b: DataNode) =>
    spansOf(a, bounds).every(([min, max], at) => {
      const [otherMin = 0, otherMax = 0] = spansOf(b, bounds)[at] ?? [];
      return min <= otherMax && otherMin <= max;
    });
  const overlapFault = (range: DataNode, config: Config): Fault | undefined => {
    for (const other of rivalsOf(range, bounds, config.index(index))) {
      if (
        !other ||
        isSameKey(other.keys, range.keys) ||
        !isSameKey(entityOf(other), entityOf(range))
      )
        continue;
      if (!overlap(range, other)) continue;
      const message = `${table.noun} ${shown(range)} overlaps ${shown(other)} of LDP entity ${entityOf(other).join('/')}; change or delete one of them`;
      return { message, mentions: [other] };
    }
    return undefined;
  };
  const rule = eachRow(table, (range, config) => {
    const misordered = bounds.map(([min, max]) => orderFault(range, min, max)).find(Boolean);
    return misordered ?? (table.inService(range) ? overlapFault(range, config) : undefined);
  });
  return { indexes: [index], rules: [rule] };
}

function reservedFault(range: DataNode): Fault | undefined {
  const leaf = 'mplsLdpEntityGenericLRMin';
  const message = `labels below ${FIRST_UNRESERVED} are reserved and cannot be handed out; start the range at ${FIRST_UNRESERVED} or above`;
  return (range.number(leaf) ?? 0) < FIRST_UNRESERVED ? { message, leaf } : undefined;
}

const DLCI_BOUNDS = [
  'mplsLdpEntityFrameRelayLRMinDlci',
  'mplsLdpEntityFrameRelayLRMaxDlci',
] as const;
const LARGEST_SHORT_DLCI = 1023;

function dlciLengthFault(range: DataNode): Fault | undefined {
  if (range.text('mplsLdpEntityFrameRelayLRLen') !== 'tenDlciBits') return undefined;
  const leaf = DLCI_BOUNDS.find((bound) => (range.number(bound) ?? 0) > LARGEST_SHORT_DLCI);
  const message = `a DLCI of ten bits is at most ${LARGEST_SHORT_DLCI}; lower it, or use twentyThreeDlciBits`;
  return leaf === undefined ? undefined : { message, leaf };
}

export const LDP_RULES = joined(
  labelRanges(GENERIC_RANGES, [['mplsLdpEntityGenericLRMin', 'mplsLdpEntityGenericLRMax']]),
  labelRanges(FRAME_RELAY_RANGES, [DLCI_BOUNDS]),
  labelRanges(ATM_RANGES, [
    ['mplsLdpEntityAtmLRMinVpi', 'mplsLdpEntityAtmLRMaxVpi'],
    ['mplsLdpEntityAtmLRMinVci', 'mplsLdpEntityAtmLRMaxVci'],
  ]),
  {
    rules: [
      eachRow(GENERIC_RANGES, reservedFault),
      eachRow(FRAME_RELAY_RANGES, dlciLengthFault),
      eachRow(FECS, (fec) => prefixLengthFault(fec, 'mplsFecAddrType', 'mplsFecAddrPrefixLength')),
    ],
  },
);
