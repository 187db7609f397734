import type { DataNode, DerivedLeaf, JsonObject } from '../../../device/plugin/api.js';
import type { Link } from '../link.js';
import { IN_SEGMENT, OUT_SEGMENT } from '../links.js';
import type { Part } from '../part.js';
import { NO_INDEX, ZERO_DOT_ZERO } from '../pointers.js';
import { labelSpaceOf } from '../rules/lsr-rules.js';
import { inLabel } from '../rules/labels.js';
import { CROSS_CONNECTS, IN_SEGMENTS, LSR, OUT_SEGMENTS, scalar } from '../tables.js';
import type { CurrentStatuses } from './oper-status.js';

/** MplsOwner has no value for NETCONF. */
export const owner: DerivedLeaf = () => 'other';

/** Of several cross-connects, one in service is preferred. */
const crossConnectIndex =
  (link: Link): DerivedLeaf =>
  (segment, config) => {
    let chosen: DataNode | undefined;
    for (const crossConnect of link.usersOf(segment, config)) {
      if (CROSS_CONNECTS.inService(crossConnect)) return crossConnect.text('mplsXCIndex');
      chosen ??= crossConnect;
    }
    return chosen?.text('mplsXCIndex') ?? NO_INDEX;
  };

function mapRow(segment: DataNode): JsonObject | undefined {
  const [label, pointer] = [inLabel(segment), segment.text('mplsInSegmentLabelPtr')];
  if (!IN_SEGMENTS.inService(segment) || (label === undefined && pointer === ZERO_DOT_ZERO))
    return undefined;
  return {
    mplsInSegmentMapInterface: labelSpaceOf(segment),
    mplsInSegmentMapLabel: label ?? 0,
    mplsInSegmentMapLabelPtrIndex: pointer,
    mplsInSegmentMapIndex: segment.text('mplsInSegmentIndex'),
  };
}

export const lsrState = (now: CurrentStatuses): Part => ({
  derive: {
    [`${IN_SEGMENTS.path}/mplsInSegmentXCIndex`]: crossConnectIndex(IN_SEGMENT),
    [`${IN_SEGMENTS.path}/mplsInSegmentOwner`]: owner,
    [`${OUT_SEGMENTS.path}/mplsOutSegmentXCIndex`]: crossConnectIndex(OUT_SEGMENT),
    [`${OUT_SEGMENTS.path}/mplsOutSegmentOwner`]: owner,
    [`${CROSS_CONNECTS.path}/mplsXCOwner`]: owner,
    [`${CROSS_CONNECTS.path}/mplsXCOperStatus`]: (row, config) => now().crossConnect(row, config),
  },
  tables: {
    [scalar(LSR, 'mplsInSegmentMapTable/mplsInSegmentMapEntry')]: {
      from: IN_SEGMENTS.path,
      row: mapRow,
    },
  },
});
