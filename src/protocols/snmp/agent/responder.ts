import netSnmp from 'net-snmp';
import { memo, messageOf, runPaced, SerialQueue, type Log } from '../../../base/index.js';
import type { Schema } from '../../../models/yang/index.js';
import type { SnmpLimits } from '../snmp-settings.js';
import type { Admitted, SnmpSecurity } from './snmp-security.js';
import type { SnmpSource } from './device-source.js';
import { MibView, type TableIndexes } from './mib-view.js';
import { failureOf, READ_REQUESTS, respond, responseTo } from './respond.js';

export interface ResponderOptions {
  readonly security: SnmpSecurity;
  readonly schema: Schema;
  readonly source: Pick<SnmpSource, 'read'>;
  readonly limits: SnmpLimits;
  readonly log: Log;
}

/** What the lengths around the varbinds may grow by once there are some. */
const LENGTH_BYTES = 12;

/** Turns a datagram into its answer. Reads take turns, since they share the tables' indexes. */
export class Responder {
  /** By NACM user, since each may see other tables. */
  private readonly indexes = new Map<string, TableIndexes>();
  private readonly reads = new SerialQueue();

  constructor(private readonly options: ResponderOptions) {}

  /** Undefined if the datagram gets no answer. Never rejects. */
  async answer(datagram: Buffer, from: string): Promise<Buffer | undefined> {
    const { security, log } = this.options;
    try {
      const verdict = security.admit(datagram);
      if ('request' in verdict) return await this.answerAdmitted(verdict);
      log.debug('SNMP request refused', { from, reason: verdict.reason });
      return verdict.report;
    } catch (error) {
      log.debug('SNMP datagram dropped', { from, cause: messageOf(error) });
      return undefined;
    }
  }

  private async answerAdmitted(admitted: Admitted): Promise<Buffer | undefined> {
    const { request, seal } = admitted;
    if (request.type === netSnmp.PduType.SetRequest)
      return seal(failureOf(request, netSnmp.ErrorStatus.NoAccess));
    const isBusy = this.reads.length >= this.options.limits.maxPendingRequests;
    if (isBusy || !READ_REQUESTS.includes(request.type)) return undefined;
    return this.reads.run(() => this.read(admitted));
  }

  private async read({ request, nacmUser, maxBytes, seal }: Admitted): Promise<Buffer> {
    const { schema, source, limits, log } = this.options;
    const envelope = seal(responseTo(request)).length + LENGTH_BYTES;
    const room = Math.min(maxBytes, limits.maxResponseBytes) - envelope;
    try {
      const { root, mayRead } = await source.read(nacmUser);
      const indexes = memo(this.indexes, nacmUser, (): TableIndexes => new Map());
      const view = new MibView(root, schema, indexes, mayRead);
      return seal(await runPaced(respond(request, view, room)));
    } catch (error) {
      log.warn('SNMP request failed', { cause: messageOf(error) });
      return seal(failureOf(request, netSnmp.ErrorStatus.GeneralError));
    }
  }
}
