import { randomBytes } from 'node:crypto';
import type { EngineParameters, Header, Pdu, User } from 'net-snmp';
import { InputError } from '../../../base/index.js';
import { Messages } from '../protocol/messages.js';

export const USM = 3;

const LARGEST_DATAGRAM = 65507;
const TIME_WINDOW_SECONDS = 150;
const BOOTS_EPOCH = Date.UTC(2020, 0);
/** No enterprise, then "octets, administratively assigned" (RFC 3411 5). */
const RANDOM_ID_PREFIX = '8000000005';

/** The authoritative SNMPv3 engine of one agent (RFC 3414 2.2). */
export class Engine {
  readonly id: Buffer;
  /** Boots must rise at every start. Taking them from the clock saves storing them. */
  private readonly boots = Math.max(1, Math.floor((Date.now() - BOOTS_EPOCH) / 1000));
  private readonly started = performance.now();

  constructor(id = RANDOM_ID_PREFIX + randomBytes(12).toString('hex')) {
    const hex = id.replace(/^0x|:/gi, '');
    if (!/^([0-9a-f]{2}){5,32}$/i.test(hex)) {
      throw new InputError('the SNMP engineId must be 5 to 32 octets in hex, such as 800000000501');
    }
    this.id = Buffer.from(hex, 'hex');
  }

  get upTimeMs(): number {
    return performance.now() - this.started;
  }

  private get seconds(): number {
    return Math.floor(this.upTimeMs / 1000);
  }

  /** Whether a message is recent, and so not a replay (RFC 3414 3.2 step 7a). */
  isTimely(claimed: EngineParameters): boolean {
    const drift = Math.abs(claimed.msgAuthoritativeEngineTime - this.seconds);
    return claimed.msgAuthoritativeEngineBoots === this.boots && drift <= TIME_WINDOW_SECONDS;
  }

  /** A message from this engine, signed and encrypted as `msgFlags` say. */
  seal(pdu: Pdu, user: User, header: Pick<Header, 'msgID' | 'msgFlags'>): Buffer {
    const parameters = {
      msgAuthoritativeEngineID: this.id,
      msgAuthoritativeEngineBoots: this.boots,
      msgAuthoritativeEngineTime: this.seconds,
    };
    const whole = { ...header, msgMaxSize: LARGEST_DATAGRAM, msgSecurityModel: USM };
    return Messages.createV3(user, whole, parameters, pdu).toBuffer();
  }
}
