// The operations of RFC 3416 4.2, read-only.
import netSnmp, { type Pdu } from 'net-snmp';
import type { Oid } from '../../../models/mib/index.js';
import type { Paced } from '../../../base/index.js';
import { pduOf, type PduFields } from '../protocol/messages.js';
import { bytesOf, oidFromWire, toWire, type Varbind } from '../protocol/varbind.js';
import type { MibView } from './mib-view.js';

const { PduType, ErrorStatus } = netSnmp;

export const READ_REQUESTS = [PduType.GetRequest, PduType.GetNextRequest, PduType.GetBulkRequest];

export function responseTo(request: Pdu, fields: Partial<PduFields> = {}): Pdu {
  return pduOf({ type: PduType.GetResponse, id: request.id, varbinds: [], ...fields });
}

export function failureOf(request: Pdu, errorStatus: number): Pdu {
  const { varbinds } = request;
  return responseTo(request, { errorStatus, errorIndex: Math.min(1, varbinds.length), varbinds });
}

/** Collects varbinds for as long as they fit. */
class Answer {
  readonly varbinds: Varbind[] = [];

  constructor(private room: number) {}

  add(varbind: Varbind): boolean {
    this.room -= bytesOf(varbind);
    if (this.room >= 0) this.varbinds.push(varbind);
    return this.room >= 0;
  }
}

function* repeat(view: MibView, oids: Oid[], times: number, answer: Answer): Paced<void> {
  for (let round = 0, isAtEnd = false; round < times && !isAtEnd; round++) {
    isAtEnd = true;
    for (const [at, oid] of oids.entries()) {
      const varbind = yield* view.next(oid);
      if (!answer.add(varbind)) return;
      oids[at] = varbind.oid;
      isAtEnd &&= varbind.value === 'endOfMibView';
    }
  }
}

/** Answers a GET, GETNEXT or GETBULK with at most `room` bytes of varbinds. */
export function* respond(request: Pdu, view: MibView, room: number): Paced<Pdu> {
  const oids = request.varbinds.flatMap(({ oid }) => [oidFromWire(oid)].filter((arcs) => !!arcs));
  if (oids.length < request.varbinds.length) throw new Error('a name is not a valid OID');
  const isBulk = request.type === PduType.GetBulkRequest;
  const repeaters = isBulk ? oids.splice(Math.max(0, request.nonRepeaters ?? 0)) : [];
  const answer = new Answer(room);
  let fits = true;
  for (const oid of oids) {
    fits &&= answer.add(
      yield* request.type === PduType.GetRequest ? view.get(oid) : view.next(oid),
    );
  }
  const times = repeaters.length > 0 ? (request.maxRepetitions ?? 0) : 0;
  if (fits) yield* repeat(view, repeaters, times, answer);
  // A GETBULK is cut short, but one with no room for anything would make a walk spin.
  const isTooBig = isBulk ? answer.varbinds.length === 0 && (!fits || times > 0) : !fits;
  if (isTooBig) return responseTo(request, { errorStatus: ErrorStatus.TooBig });
  return responseTo(request, { varbinds: answer.varbinds.map(toWire) });
}
