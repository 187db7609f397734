// RFC 3813.
import type { DataNode, Rule, Value } from '../../../device/plugin/api.js';
import { eachRow, joined } from '../part.js';
import { NO_INDEX, ZERO_DOT_ZERO } from '../pointers.js';
import { CROSS_CONNECTS, IN_SEGMENTS, LABEL_STACKS, OUT_SEGMENTS, type Table } from '../tables.js';
import { LABEL_POSITIONS } from './label-positions.js';
import { inLabel, LABEL_VALUES } from './labels.js';
import { unique } from './unique.js';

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

/** Interface 0 is the per-platform label space. */
export const labelSpaceOf = (segment: DataNode): number =>
  segment.number('mplsInSegmentInterface') ?? 0;

function incomingLabel(segment: DataNode): Value | undefined {
  const pointer = segment.text('mplsInSegmentLabelPtr');
  return inLabel(segment) ?? (pointer === ZERO_DOT_ZERO ? undefined : pointer);
}

const LABEL_USED_ONCE = unique(
  IN_SEGMENTS,
  (segment) => [labelSpaceOf(segment), incomingLabel(segment)],
  (segment, other) =>
    `label ${String(incomingLabel(segment))} is already used by ${IN_SEGMENTS.describe(other)} on interface ${labelSpaceOf(other)}; choose another label or delete that row`,
);

export const LSR_RULES = joined(LABEL_USED_ONCE, ...LABEL_VALUES, LABEL_POSITIONS, {
  rules: [
    indexIsNotReserved(IN_SEGMENTS, 'mplsInSegmentIndex'),
    indexIsNotReserved(OUT_SEGMENTS, 'mplsOutSegmentIndex'),
    indexIsNotReserved(CROSS_CONNECTS, 'mplsXCIndex'),
    indexIsNotReserved(LABEL_STACKS, 'mplsLabelStackIndex'),
    HAS_A_SEGMENT,
  ],
});
