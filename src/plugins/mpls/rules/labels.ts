// The values that a label may have: RFC 3032 2.1, as the MplsLabel convention quotes it.
import type { Config, DataNode, IndexDefinition, Rule } from '../../../device/plugin/api.js';
import { eachRow, refuse, type Fault, type Part } from '../part.js';
import { ZERO_DOT_ZERO } from '../pointers.js';
import {
  ATM_ENTITIES,
  FRAME_RELAY_ENTITIES,
  IN_SEGMENTS,
  LABEL_STACKS,
  OUT_SEGMENTS,
  type Table,
} from '../tables.js';

export const FIRST_UNRESERVED = 16;
export const ROUTER_ALERT = 1;
const IMPLICIT_NULL = 3;
const GENERIC_BITS = 20;
export const LARGEST_LABEL = 2 ** GENERIC_BITS - 1;

export const isExplicitNull = (label: number | undefined): boolean => label === 0 || label === 2;

/** A row's label, unless its pointer says that the label is kept elsewhere. */
function labelIn(row: DataNode, leaf: string, pointer: string): number | undefined {
  return (row.text(pointer) ?? ZERO_DOT_ZERO) === ZERO_DOT_ZERO ? row.number(leaf) : undefined;
}

export const inLabel = (segment: DataNode) =>
  labelIn(segment, 'mplsInSegmentLabel', 'mplsInSegmentLabelPtr');

export const stackedLabel = (entry: DataNode) =>
  labelIn(entry, 'mplsLabelStackLabel', 'mplsLabelStackLabelPtr');

export function topLabel(segment: DataNode): number | undefined {
  const pushes = segment.get('mplsOutSegmentPushTopLabel') !== false;
  return pushes
    ? labelIn(segment, 'mplsOutSegmentTopLabel', 'mplsOutSegmentTopLabelPtr')
    : undefined;
}

const CHOICE = `choose one from ${FIRST_UNRESERVED} to ${LARGEST_LABEL}`;

function genericFault(label: number | undefined, isOnTheWire: boolean): string | undefined {
  if (label === undefined) return undefined;
  if (label > LARGEST_LABEL) return `label ${label} does not fit ${GENERIC_BITS} bits; ${CHOICE}`;
  if (label > IMPLICIT_NULL && label < FIRST_UNRESERVED)
    return `label ${label} is reserved; ${CHOICE}`;
  const isNeverSent = label === IMPLICIT_NULL && isOnTheWire;
  return isNeverSent
    ? `label 3 is the reserved Implicit NULL, which is never in a packet; ${CHOICE}`
    : undefined;
}

/** An interface has ATM or Frame Relay labels if such an LDP entity names it. */
const MEDIA = [
  { entities: ATM_ENTITIES, leaf: 'mplsLdpEntityAtmIfIndexOrZero', bits: 28 },
  { entities: FRAME_RELAY_ENTITIES, leaf: 'mplsLdpEntityFrameRelayIfIndexOrZero', bits: 23 },
].map(({ entities, leaf, bits }) => {
  const index: IndexDefinition = {
    list: entities.path,
    key: (row) => [row.get(leaf) || undefined],
  };
  return { entities, leaf, bits, index };
});

function segmentLabels(
  table: Table,
  labelLeaf: string,
  interfaceLeaf: string,
  labelOf: typeof inLabel,
): Part {
  const asGeneric = (segment: DataNode) => genericFault(labelOf(segment), table === IN_SEGMENTS);
  const faultOf = (segment: DataNode, config: Config): Fault | undefined => {
    const message = asGeneric(segment);
    if (message === undefined) return undefined;
    const fits = ({ index, bits }: (typeof MEDIA)[number]) =>
      (labelOf(segment) ?? 0) < 2 ** bits &&
      config.index(index).first(segment.get(interfaceLeaf) ?? 0);
    return MEDIA.some(fits) ? undefined : { message, leaf: labelLeaf };
  };
  const notGeneric: IndexDefinition = {
    list: table.path,
    key: (segment) => (asGeneric(segment) === undefined ? undefined : [segment.get(interfaceLeaf)]),
  };
  const whenMediumGoes = MEDIA.map(({ entities, leaf }): Rule => ({
    on: entities.path,
    check({ before, after }, transaction) {
      const ifIndex = before?.get(leaf);
      if (!ifIndex || after?.get(leaf) === ifIndex) return;
      for (const segment of transaction.after.index(notGeneric).find(ifIndex)) {
        refuse(transaction, segment, faultOf(segment, transaction.after));
      }
    },
  }));
  return { indexes: [notGeneric], rules: [eachRow(table, faultOf), ...whenMediumGoes] };
}

export const LABEL_VALUES: readonly Part[] = [
  { indexes: MEDIA.map(({ index }) => index) },
  segmentLabels(IN_SEGMENTS, 'mplsInSegmentLabel', 'mplsInSegmentInterface', inLabel),
  segmentLabels(OUT_SEGMENTS, 'mplsOutSegmentTopLabel', 'mplsOutSegmentInterface', topLabel),
  {
    rules: [
      eachRow(LABEL_STACKS, (entry) => {
        const message = genericFault(stackedLabel(entry), true);
        return message === undefined ? undefined : { message, leaf: 'mplsLabelStackLabel' };
      }),
    ],
  },
];
