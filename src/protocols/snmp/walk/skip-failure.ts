// An error status does not say which instance caused it, so the way past it is found by asking.
import type { WireVarbind } from 'net-snmp';
import { isWithin, MAX_ARC, MAX_ARCS, parseOid, type Oid } from '../../../models/mib/index.js';

/** The instance after `place`, or undefined if the agent fails on it. */
export type Probe = (place: Oid) => Promise<WireVarbind[] | undefined>;

/** Near arcs are tried one by one, since good and bad instances may alternate there. */
const SINGLE_STEPS = 4;
const MOST_COLUMNS = 100;
/** Under the arcs 0 and 1, BER can say no larger second arc. */
const LARGEST_SECOND_ARC = 39;

/** The lowest child of `parent`, from the arc `from` on, after which the agent answers. */
async function firstAnswer(probe: Probe, parent: Oid, from: number) {
  const most = parent.length === 1 && parent[0] !== 2 ? LARGEST_SECOND_ARC : MAX_ARC;
  let [failed, arc] = [from - 1, from];
  let answer: WireVarbind[] | undefined;
  while (failed < most && !(answer = await probe([...parent, arc]))) {
    failed = arc;
    arc = Math.min(most, arc - from < SINGLE_STEPS ? arc + 1 : from + (arc - from) * 8);
  }
  while (answer && arc - failed > 1) {
    const middle = Math.floor((failed + arc) / 2);
    const nearer = await probe([...parent, middle]);
    if (nearer) [arc, answer] = [middle, nearer];
    else failed = middle;
  }
  return answer && { arc, answer };
}

/** If a row fails in every column, the search ends in the last one. The others have its next row too. */
async function sameRowBefore(probe: Probe, column: Oid, from: number, answer: WireVarbind[]) {
  const oid = parseOid(answer[0]?.oid ?? '') ?? [];
  const [own = 0, lastArc = 0] = [column.at(-1), oid.at(-1)];
  if (!isWithin(oid, column) || oid.length === column.length) return undefined;
  const justBefore = [...oid.slice(column.length, -1), ...(lastArc > 0 ? [lastArc - 1] : [])];
  for (let arc = Math.max(from, own - MOST_COLUMNS); arc < own; arc++) {
    const earlier = await probe([...column.slice(0, -1), arc, ...justBefore]);
    if (earlier) return earlier;
  }
  return undefined;
}

async function answerUnder(
  probe: Probe,
  parent: Oid,
  from: number,
): Promise<WireVarbind[] | undefined> {
  const found = parent.length < MAX_ARCS ? await firstAnswer(probe, parent, from) : undefined;
  if (!found) return undefined;
  // A child that fails may be a table or a column of which only the first row is bad.
  for (const arc of new Set([from, from + 1, found.arc - 1])) {
    if (arc < from || arc >= found.arc) continue;
    const inside = await answerUnder(probe, [...parent, arc], 0);
    if (inside) return (await sameRowBefore(probe, [...parent, arc], from, inside)) ?? inside;
  }
  return found.answer;
}

/** The nearest instance past the one after `last`, on which the agent fails. */
export async function skipFailure(probe: Probe, last: Oid): Promise<WireVarbind[] | undefined> {
  for (let length = last.length; length > 0; length--) {
    const answer = await answerUnder(probe, last.slice(0, length), (last[length] ?? -1) + 1);
    if (answer) return answer;
  }
  return undefined;
}
