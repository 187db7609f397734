import { createHash, randomUUID, timingSafeEqual } from 'node:crypto';
import netSnmp, { type Header, type Message, type Pdu, type User } from 'net-snmp';
import { TAGS } from '../protocol/ber-tags.js';
import { AUTH_PRIV, FLAGS, Messages, pduOf, usmUser } from '../protocol/messages.js';
import { ADMINISTRATOR } from '../../../device/index.js';
import type { SnmpCommunity, SnmpSettings, TrapTarget } from '../snmp-settings.js';
import { USM, type Engine } from './engine.js';

export interface Admitted {
  readonly request: Pdu;
  /** Whose access rules apply. */
  readonly nacmUser: string;
  /** The largest message that the sender takes. */
  readonly maxBytes: number;
  readonly seal: (response: Pdu) => Buffer;
}

export interface Refused {
  readonly reason: string;
  readonly report?: Buffer;
}

/** The counters that a Report names (RFC 3414 5, RFC 3413 4.1). */
const COUNTERS = {
  'unsupported security level': '1.3.6.1.6.3.15.1.1.1.0',
  'not in time window': '1.3.6.1.6.3.15.1.1.2.0',
  'unknown engine id': '1.3.6.1.6.3.15.1.1.4.0',
  'wrong user or digest': '1.3.6.1.6.3.15.1.1.5.0',
  'decryption error': '1.3.6.1.6.3.15.1.1.6.0',
  'unknown context': '1.3.6.1.6.3.12.1.5.0',
};

type Fault = keyof typeof COUNTERS;
type Security = NonNullable<Message['msgSecurityParameters']>;
type LocalUser = ReturnType<typeof usmUser>;

const SMALLEST_MAX_SIZE = 484;

/** Looking up a hash takes no longer for a community that is nearly right. */
const hashOf = (community: string) => createHash('sha256').update(community).digest('hex');

/** A community that is mapped to no user reads as the administrator. */
export function communitiesOf({ communities = [] }: SnmpSettings): SnmpCommunity[] {
  return communities.map((each) =>
    typeof each === 'string' ? { name: each, nacmUser: ADMINISTRATOR } : each,
  );
}

/** Decides who is answered: v2c by community, v3 by the user-based security model. */
export class SnmpSecurity {
  private readonly communities: ReadonlyMap<string, string>;
  private readonly nacmUsers: ReadonlyMap<string, string>;
  private readonly users: ReadonlyMap<string, LocalUser>;
  /** Stands in for an unknown user, who is refused exactly as a wrong password is. */
  private readonly nobody = usmUser({ name: '', authPassword: randomUUID() });
  private readonly counts = new Map<Fault, number>();

  constructor(
    settings: SnmpSettings,
    private readonly engine: Engine,
  ) {
    this.communities = new Map(
      communitiesOf(settings).map(({ name, nacmUser }) => [hashOf(name), nacmUser]),
    );
    this.nacmUsers = new Map(
      settings.users?.map(({ name, nacmUser = ADMINISTRATOR }) => [name, nacmUser]),
    );
    this.users = new Map(settings.users?.map((user) => [user.name, usmUser(user)]));
  }

  /** The user whose rules decide which traps go to a target with this community or SNMP user. */
  nacmUserOf({ community, user = '' }: TrapTarget): string {
    const mapped = community ? this.communities.get(hashOf(community)) : this.nacmUsers.get(user);
    return mapped ?? ADMINISTRATOR;
  }

  /** Throws if the datagram is not an SNMP message. */
  admit(datagram: Buffer): Admitted | Refused {
    const message = Messages.createFromBuffer(datagram);
    const { version, community, pdu, msgGlobalData, msgSecurityParameters } = message;
    if (msgGlobalData && msgSecurityParameters) {
      return this.admitUser(message, datagram, msgGlobalData, msgSecurityParameters);
    }
    if (version !== netSnmp.Version['2c'] || !pdu) return { reason: 'neither v2c nor v3' };
    const nacmUser = community ? this.communities.get(hashOf(community)) : undefined;
    if (!community || nacmUser === undefined) return { reason: 'wrong community' };
    const seal = (response: Pdu) =>
      Messages.createCommunity(version, community, response).toBuffer();
    return { request: pdu, nacmUser, maxBytes: Infinity, seal };
  }

  /** RFC 3414 3.2. */
  private admitUser(
    message: Message,
    datagram: Buffer,
    header: Header,
    security: Security,
  ): Admitted | Refused {
    const { msgID, msgFlags, msgMaxSize, msgSecurityModel } = header;
    const level = msgFlags & AUTH_PRIV;
    if (msgSecurityModel !== USM || level === FLAGS.encrypted || msgMaxSize < SMALLEST_MAX_SIZE) {
      return { reason: 'invalid header' };
    }
    const user = this.users.get(security.msgUserName) ?? this.nobody;
    const sender: User = { ...user, name: security.msgUserName.slice(0, 32) };
    const sealAt = (flags: number) => (pdu: Pdu) =>
      this.engine.seal(pdu, sender, { msgID, msgFlags: flags });
    const refuse = (fault: Fault, flags = 0): Refused => {
      const report = this.reportOf(fault, message.pdu?.id ?? 0);
      return msgFlags & FLAGS.reportable
        ? { reason: fault, report: sealAt(flags)(report) }
        : { reason: fault };
    };
    if (!this.engine.id.equals(security.msgAuthoritativeEngineID))
      return refuse('unknown engine id');
    if (level === 0) return refuse('unsupported security level');
    const nacmUser = this.nacmUsers.get(security.msgUserName);
    if (!this.isSignedBy(user, datagram, security) || nacmUser === undefined)
      return refuse('wrong user or digest');
    if (!this.engine.isTimely(security)) return refuse('not in time window', FLAGS.authenticated);
    if (level !== AUTH_PRIV) return refuse('unsupported security level');
    if (!message.decryptPdu(user, () => undefined) || !message.pdu)
      return refuse('decryption error');
    if (message.pdu.contextName) return refuse('unknown context', AUTH_PRIV);
    return { request: message.pdu, nacmUser, maxBytes: msgMaxSize, seal: sealAt(AUTH_PRIV) };
  }

  private isSignedBy(
    { authProtocol, authKey = '' }: LocalUser,
    datagram: Buffer,
    security: Security,
  ): boolean {
    const claimed = Buffer.from(security.msgAuthenticationParameters);
    security.msgAuthenticationParameters.fill(0);
    const digest = netSnmp.Authentication.calculateDigest(
      datagram,
      authProtocol,
      authKey,
      this.engine.id,
    );
    return claimed.length === digest.length && timingSafeEqual(claimed, digest);
  }

  private reportOf(fault: Fault, id: number): Pdu {
    const value = ((this.counts.get(fault) ?? 0) + 1) >>> 0;
    this.counts.set(fault, value);
    const varbinds = [{ oid: COUNTERS[fault], type: TAGS.Counter32, value }];
    return pduOf({ type: netSnmp.PduType.Report, id, varbinds });
  }
}
