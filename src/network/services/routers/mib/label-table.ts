// Reads the segments and cross-connects of MPLS-LSR-STD-MIB (RFC 3813).
import { groupBy, memo } from '../../../../base/index.js';
import type { Rows } from '../../rows/rows.js';
import type { Row } from '../../rows/table.js';
import { IMPLICIT_NULL, type Entry, type RowFault } from '../forwarding.js';
import type { Interfaces } from './interfaces.js';
import { CROSS_CONNECTS, IN_SEGMENTS, LABEL_STACKS, NO_INDEX, OUT_SEGMENTS } from './tables.js';
import { addressIn, indexText, numberIn } from './values.js';

/** `what` is down if one of the statuses, which are RowStatus or admin status, says so. */
export function downFault(what: string, ...statuses: (string | undefined)[]): RowFault | undefined {
  const status = statuses.find((it) => it !== undefined && it !== 'up' && it !== 'active');
  return status === undefined ? undefined : { kind: 'down', message: `${what} is ${status}` };
}

export function brokenEntry(id: string, message: string): Entry {
  return { id, pops: 0, out: undefined, fault: { kind: 'break', message } };
}

export class LabelTable {
  readonly #texts = new Map<string | undefined, string>();
  readonly #addresses = new Map<string | undefined, string | undefined>();
  readonly #stacks: ReadonlyMap<string | undefined, Row[]>;
  readonly #byIndex: ReadonlyMap<string | undefined, Row[]>;
  readonly #byInSegment: ReadonlyMap<string | undefined, Row[]>;

  constructor(
    readonly rows: Rows,
    readonly interfaces: Interfaces,
  ) {
    const position = (row: Row): number => Number(row.mplsLabelStackLabelIndex);
    const stacked = rows.all(LABEL_STACKS).sort((a, b) => position(a) - position(b));
    this.#stacks = groupBy(stacked, (row) => row.mplsLabelStackIndex);
    this.#byInSegment = groupBy(rows.all(CROSS_CONNECTS), (row) => row.mplsXCInSegmentIndex);
    this.#byIndex = groupBy(this.originating, (row) => row.mplsXCIndex);
  }

  /** The cross-connects that start an LSP. */
  get originating(): readonly Row[] {
    return this.#byInSegment.get(NO_INDEX) ?? [];
  }

  originatingWith(index: string | undefined): Row | undefined {
    return this.#byIndex.get(index)?.[0];
  }

  /** What a cross-connect does with a packet once the incoming labels are off. */
  entryOf(crossConnect: Row): Entry {
    const id = memo(this.#texts, crossConnect.mplsXCIndex, indexText);
    const { mplsXCRowStatus, mplsXCAdminStatus, mplsXCOutSegmentIndex: outIndex } = crossConnect;
    const own = downFault(`cross-connect ${id}`, mplsXCRowStatus, mplsXCAdminStatus);
    if (outIndex === NO_INDEX) return { id, pops: 0, out: undefined, fault: own };
    const segment = this.rows.get(OUT_SEGMENTS, outIndex);
    if (!segment) return brokenEntry(id, `cross-connect ${id} has no out-segment`);
    const stack = this.#stacks.get(crossConnect.mplsXCLabelStackIndex) ?? [];
    const top = Number(segment.mplsOutSegmentTopLabel ?? 0);
    const pushesTop = segment.mplsOutSegmentPushTopLabel !== 'false' && top !== IMPLICIT_NULL;
    const out = {
      interface: this.interfaces.nameOf(segment.mplsOutSegmentInterface),
      nextHop: memo(this.#addresses, segment.mplsOutSegmentNextHopAddr, addressIn),
      labels: [...(pushesTop ? [top] : []), ...stack.map((row) => Number(row.mplsLabelStackLabel))],
    };
    const fault =
      own ??
      downFault(`the out-segment of cross-connect ${id}`, segment.mplsOutSegmentRowStatus) ??
      downFault(`the label stack of ${id}`, ...stack.map((row) => row.mplsLabelStackRowStatus));
    return { id, pops: 0, out, fault };
  }

  /** An entry for each cross-connect of each in-segment. */
  incoming(): Entry[] {
    return this.rows.all(IN_SEGMENTS).flatMap((segment) => {
      const id = memo(this.#texts, segment.mplsInSegmentIndex, indexText);
      const onward = this.#byInSegment.get(segment.mplsInSegmentIndex)?.map((row) => {
        return this.entryOf(row);
      }) ?? [brokenEntry(id, `in-segment ${id} has no cross-connect`)];
      return onward.map(({ out, fault }) => ({
        id,
        inLabel: numberIn(segment.mplsInSegmentLabel),
        inInterface: this.interfaces.nameOf(segment.mplsInSegmentInterface),
        pops: Number(segment.mplsInSegmentNPop ?? 1),
        out,
        fault: downFault(`in-segment ${id}`, segment.mplsInSegmentRowStatus) ?? fault,
      }));
    });
  }
}
