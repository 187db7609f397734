// Where in a packet's stack a label may be (RFC 3032 2.1).
import type { Config, DataNode, Rule } from '../../../device/plugin/api.js';
import { OUT_SEGMENT } from '../links.js';
import {
  eachRow,
  firstOf,
  inServiceBy,
  isSameKey,
  refuse,
  type Fault,
  type Part,
} from '../part.js';
import { NO_INDEX } from '../pointers.js';
import { CROSS_CONNECTS, LABEL_STACKS, OUT_SEGMENTS } from '../tables.js';
import { isExplicitNull, ROUTER_ALERT, stackedLabel, topLabel } from './labels.js';

const STACK_ORDER = inServiceBy(LABEL_STACKS, (entry) => entry.keys);

const explicitNullAbove = (label: number | undefined, what: string): string =>
  `label ${label ?? 0} is an Explicit NULL, which is legal only at the bottom of a stack, but ${what} is beneath it; choose another label`;

const ALERT_AT_BOTTOM =
  'label 1 is the Router Alert, which is not legal at the bottom of a stack; choose another label, or stack one beneath it';

const inSameStack = (entry: DataNode, other: DataNode | undefined) =>
  other?.keys[0] === entry.keys[0] ? other : undefined;

function stackFault(entry: DataNode, config: Config): Fault | undefined {
  const label = LABEL_STACKS.inService(entry) ? stackedLabel(entry) : undefined;
  const beneath = inSameStack(entry, firstOf(config.index(STACK_ORDER).above(...entry.keys)));
  const leaf = 'mplsLabelStackLabel';
  if (!beneath) return label === ROUTER_ALERT ? { message: ALERT_AT_BOTTOM, leaf } : undefined;
  const message = explicitNullAbove(label, LABEL_STACKS.describe(beneath));
  return isExplicitNull(label) ? { message, leaf, mentions: [beneath] } : undefined;
}

/** A change to one entry can make the entry over it the bottom, or stop it being so. */
const ENTRY_OVER: Rule = {
  on: LABEL_STACKS.path,
  check({ before, after }, transaction) {
    const entry = after ?? before;
    if (!entry || isSameKey(before && STACK_ORDER.key(before), after && STACK_ORDER.key(after)))
      return;
    const over = inSameStack(
      entry,
      firstOf(transaction.after.index(STACK_ORDER).below(...entry.keys)),
    );
    const was = over && LABEL_STACKS.rowsIn(transaction.before).get(...over.keys);
    if (over && was) refuse(transaction, over, stackFault(over, transaction.after));
  },
};

function pushFault(crossConnect: DataNode, segment: DataNode | undefined): Fault | undefined {
  const stack = crossConnect.text('mplsXCLabelStackIndex') ?? NO_INDEX;
  if (!segment || !CROSS_CONNECTS.inService(crossConnect) || !OUT_SEGMENTS.inService(segment))
    return undefined;
  const label = topLabel(segment);
  const fault = (problem: string) => ({
    message: `${CROSS_CONNECTS.describe(crossConnect)} and ${OUT_SEGMENTS.describe(segment)} do not fit: ${problem}`,
    mentions: [crossConnect, segment],
  });
  if (stack === NO_INDEX) {
    // In transit, the packet may bring more labels with it.
    const isBottom = crossConnect.text('mplsXCInSegmentIndex') === NO_INDEX;
    return label === ROUTER_ALERT && isBottom ? fault(ALERT_AT_BOTTOM) : undefined;
  }
  const stackName = `label stack ${crossConnect.readable('mplsXCLabelStackIndex') ?? ''}`;
  if (segment.get('mplsOutSegmentPushTopLabel') === false) {
    return fault(
      `${stackName} needs a top label; set mplsOutSegmentPushTopLabel to true, or mplsXCLabelStackIndex to ${NO_INDEX}`,
    );
  }
  return isExplicitNull(label) ? fault(explicitNullAbove(label, stackName)) : undefined;
}

/** A new segment's cross-connects are new too, and so are checked themselves. */
const EDITED_SEGMENT: Rule = {
  on: OUT_SEGMENTS.path,
  check({ before, after: segment }, transaction) {
    if (!before || !segment) return;
    for (const crossConnect of OUT_SEGMENT.usersOf(segment, transaction.after)) {
      refuse(transaction, segment, pushFault(crossConnect, segment));
    }
  },
};

function crossConnectFault(crossConnect: DataNode, config: Config): Fault | undefined {
  const isPlainTransit =
    crossConnect.text('mplsXCInSegmentIndex') !== NO_INDEX &&
    (crossConnect.text('mplsXCLabelStackIndex') ?? NO_INDEX) === NO_INDEX;
  return isPlainTransit
    ? undefined
    : pushFault(crossConnect, firstOf(OUT_SEGMENT.targetsOf(crossConnect, config)));
}

export const LABEL_POSITIONS: Part = {
  indexes: [STACK_ORDER],
  rules: [
    eachRow(LABEL_STACKS, stackFault),
    ENTRY_OVER,
    eachRow(CROSS_CONNECTS, crossConnectFault),
    EDITED_SEGMENT,
  ],
};
