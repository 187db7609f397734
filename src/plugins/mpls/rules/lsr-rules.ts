// RFC 3813.
import type { DataNode, Rule, Value } from '../../../device/plugin/api.js';
import { eachRow, joined } from '../part.js';
import { NO_INDEX, ZERO_DOT_ZERO } from '../pointers.js';
import { CROSS_CONNECTS, IN_SEGMENTS, LABEL_STACKS, OUT_SEGMENTS, type Table } from '../tables.js';
import { LABEL_POSITIONS } from './label-positions.js';
import { inLabel, LABEL_VALUES } from './labels.js';
import type { Claim } from './unique.js';

function indexIsNotReserved(table: Table, leaf: string): Rule {
  const message = `the index ${NO_INDEX} (the single octet 0x00) is reserved, and means "no ${table.noun}"; choose another ${leaf}`;
  return eachRow(table, (row) => (row.text(leaf) === NO_INDEX ? { message, leaf } : undefined));
}

const HAS_A_SEGMENT = eachRow(CROSS_CONNECTS, (row) => {
  if (
    row.text('mplsXCInSegmentIndex') !== NO_INDEX ||
    row.text('mplsXCOutSegmentIndex') !== NO_INDEX
  )
    return undefined;
  return {
    message: `${CROSS_CONNECTS.describe(row)} connects nothing; name an in-segment, an out-segment or both`,
  };
});

/** The interface that stands for the per-platform label space. */
export const PLATFORM_SPACE = 0;

export const labelSpaceOf = (segment: DataNode): number =>
  segment.number('mplsInSegmentInterface') ?? PLATFORM_SPACE;

function incomingLabel(segment: DataNode): Value | undefined {
  const pointer = segment.text('mplsInSegmentLabelPtr');
  return inLabel(segment) ?? (pointer === ZERO_DOT_ZERO ? undefined : pointer);
}

/** That each is used once is checked together with the pseudowires' labels. */
export const IN_LABELS: Claim = {
  table: IN_SEGMENTS,
  key: (segment) => [labelSpaceOf(segment), incomingLabel(segment)],
};

export const LSR_RULES = joined(...LABEL_VALUES, LABEL_POSITIONS, {
  rules: [
    indexIsNotReserved(IN_SEGMENTS, 'mplsInSegmentIndex'),
    indexIsNotReserved(OUT_SEGMENTS, 'mplsOutSegmentIndex'),
    indexIsNotReserved(CROSS_CONNECTS, 'mplsXCIndex'),
    indexIsNotReserved(LABEL_STACKS, 'mplsLabelStackIndex'),
    HAS_A_SEGMENT,
  ],
});
