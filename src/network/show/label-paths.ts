// What a device does with each label, from the MPLS MIB tables (RFC 3813).
import type { MibTables, TablesByMib } from './mib-tables.js';
import type { ShownRow } from './shown-table.js';

export const LSR_TABLES: TablesByMib = {
  'IF-MIB': ['ifTable'],
  'MPLS-LSR-STD-MIB': [
    'mplsInSegmentTable',
    'mplsOutSegmentTable',
    'mplsXCTable',
    'mplsLabelStackTable',
  ],
};

/** Implicit NULL is announced, but never pushed (RFC 3032 2.1). */
const IMPLICIT_NULL = '3';

export function isPushed(label: string | undefined): label is string {
  return label !== undefined && label !== IMPLICIT_NULL;
}

export function operationOf(isLabelled: boolean, pushed: readonly string[]): string {
  if (pushed.length === 0) return isLabelled ? 'pop' : 'forward';
  return isLabelled ? 'swap' : 'push';
}

/** The keys of the cross-connect that a readable RowPointer names, such as `1, 0, 1`. */
export function pointedKeys(pointer: string | undefined): string | undefined {
  return /^\w+\[(.*)\]$/.exec(pointer ?? '')?.[1];
}

/** One row for each cross-connect, and one for each in-segment that none uses. */
export function labelPaths(mib: MibTables): ShownRow[] {
  const nameOf = mib.interfaceNames();
  const inSegments = mib.index('mplsInSegmentTable', 'mplsInSegmentIndex');
  const outSegments = mib.index('mplsOutSegmentTable', 'mplsOutSegmentIndex');
  const stacks = mib.index('mplsLabelStackTable', 'mplsLabelStackIndex');
  const users = mib.index('mplsXCTable', 'mplsXCInSegmentIndex');
  const arriving = (segment: ShownRow | undefined) => ({
    inLabel: segment?.mplsInSegmentLabel,
    inInterface: nameOf(segment?.mplsInSegmentInterface),
  });
  const connected = mib.rows('mplsXCTable').map((xc) => {
    const [incoming] = inSegments(xc.mplsXCInSegmentIndex);
    const [outgoing] = outSegments(xc.mplsXCOutSegmentIndex);
    const pushesTop = outgoing?.mplsOutSegmentPushTopLabel !== 'false';
    const pushed = [
      pushesTop ? outgoing?.mplsOutSegmentTopLabel : undefined,
      ...stacks(xc.mplsXCLabelStackIndex).map((entry) => entry.mplsLabelStackLabel),
    ].filter(isPushed);
    return {
      ...arriving(incoming),
      operation: operationOf(incoming !== undefined, pushed),
      outLabels: pushed.join(' '),
      outInterface: nameOf(outgoing?.mplsOutSegmentInterface),
      nextHop: outgoing?.mplsOutSegmentNextHopAddr,
      status: xc.mplsXCOperStatus ?? xc.mplsXCAdminStatus,
      role: incoming ? (outgoing ? 'transit' : 'tail') : 'head',
      crossConnect: xc.mplsXCIndex,
      keys: [xc.mplsXCIndex, xc.mplsXCInSegmentIndex, xc.mplsXCOutSegmentIndex].join(', '),
    };
  });
  const unused = mib
    .rows('mplsInSegmentTable')
    .filter((segment) => users(segment.mplsInSegmentIndex).length === 0)
    .map((segment) => ({ ...arriving(segment), operation: 'drop', status: 'unconnected' }));
  return [...connected, ...unused];
}
