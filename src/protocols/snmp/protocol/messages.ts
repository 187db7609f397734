// net-snmp's own Agent lets in a v3 request with an empty user name, checks neither the engine id
// nor the time window, and serves only its own store. So we use just its message codec and ciphers.
import netSnmp, { type Message, type Pdu, type Request, type User } from 'net-snmp';
import type { SnmpUser } from '../snmp-settings.js';

/** The bits of msgFlags (RFC 3412 6.4). */
export const FLAGS = { authenticated: 1, encrypted: 2, reportable: 4 } as const;
export const AUTH_PRIV = FLAGS.authenticated | FLAGS.encrypted;

/** The package does not export the codec's classes, but a session hands one of each to `send`. */
function sampleMessage(): Message & { pdu: Pdu } {
  let sample: Message | undefined;
  const send = (request: Request) => (sample = request.message);
  netSnmp.Session.prototype.trap.call(
    { version: netSnmp.Version['2c'], send },
    '0.0',
    () => undefined,
  );
  if (!sample?.pdu)
    throw new Error('the installed net-snmp is not the version that Lockstep needs');
  return sample as Message & { pdu: Pdu };
}

const SAMPLE = sampleMessage();

export const Messages = SAMPLE.constructor;

export type PduFields = Pick<Pdu, 'type' | 'id' | 'varbinds' | 'errorStatus' | 'errorIndex'>;

/** Responses, reports and traps all have one form (RFC 3416 3). */
export function pduOf(fields: PduFields): Pdu {
  return Object.assign(SAMPLE.pdu.getResponsePduForRequest(), fields, { contextName: '' });
}

/** A user of someone else's agent, who may do without privacy or authentication. */
export type RemoteUser = Pick<SnmpUser, 'name'> & {
  readonly [Field in keyof SnmpUser]?: SnmpUser[Field] | undefined;
};

export function usmUser(user: RemoteUser): User & { authProtocol: number } {
  const { name, authPassword, privPassword, authProtocol = 'sha256', privProtocol = 'aes' } = user;
  const level = privPassword ? 'authPriv' : 'authNoPriv';
  return {
    name,
    level: netSnmp.SecurityLevel[authPassword ? level : 'noAuthNoPriv'],
    authProtocol: netSnmp.AuthProtocols[authProtocol],
    authKey: authPassword,
    privProtocol: netSnmp.PrivProtocols[privProtocol],
    privKey: privPassword,
  };
}
