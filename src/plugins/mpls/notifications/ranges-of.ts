import type { Config, DataNode } from '../../../device/plugin/api.js';
import { CROSS_CONNECTS } from '../tables.js';

export type Range = [first: DataNode, last: DataNode];

/** Up to this many cross-connects, each gets a notification of its own. */
const MOST_TOLD_SINGLY = 16;

/** An index as a number that sorts as its OID does: its length, then its octets. */
function rankOf(index: unknown): bigint {
  const octets = Buffer.from(String(index), 'base64');
  return BigInt(`0x${octets.length.toString(16)}${octets.toString('hex')}`);
}

const compare = (a: bigint, b: bigint): number => Number(a > b) - Number(a < b);

function isAlone(crossConnect: DataNode, config: Config): boolean {
  const [, second] = CROSS_CONNECTS.rowsIn(config).startingWith(...crossConnect.keys.slice(0, 1));
  return second === undefined;
}

/** mplsXCUp and mplsXCDown tell of a range of contiguous rows at once (RFC 3813). */
export function rangesOf(crossConnects: readonly DataNode[], config: Config): Range[] {
  if (crossConnects.length <= MOST_TOLD_SINGLY) return crossConnects.map((row) => [row, row]);
  const ranked = crossConnects.map((row) => ({ row, rank: rankOf(row.text('mplsXCIndex')) }));
  const ranges: Range[] = [];
  let next: bigint | undefined;
  for (const { row, rank } of ranked.sort((a, b) => compare(a.rank, b.rank))) {
    const [open, joins] = [ranges.at(-1), isAlone(row, config)];
    if (open && joins && rank === next) open[1] = row;
    else ranges.push([row, row]);
    next = joins ? rank + 1n : undefined;
  }
  return ranges;
}
