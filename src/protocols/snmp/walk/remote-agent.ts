import { isIPv6 } from 'node:net';
import netSnmp, { type Session, type WireVarbind } from 'net-snmp';
import type { Oid } from '../../../models/mib/index.js';
import { AUTH_PRIV, usmUser, type RemoteUser } from '../protocol/messages.js';
import { TAGS } from '../protocol/ber-tags.js';
import { forgivingValues } from '../protocol/mend-ber.js';
import { wireOid } from '../protocol/varbind.js';

export interface AgentAddress {
  readonly host: string;
  readonly port: number;
  readonly credentials:
    | { readonly version: '1' | '2c'; readonly community: string }
    | { readonly version: '3'; readonly user: RemoteUser; readonly context?: string | undefined };
  readonly timeoutMs: number;
  readonly retries: number;
}

/** Why a request brought nothing. */
export interface Failure {
  /** 'unreadable': the agent answered, but with an error status or a malformed value. */
  readonly kind: 'silent' | 'unreadable' | 'refused';
  readonly message: string;
}

const UNREADABLE = 'UnreadableResponse';

function failureOf({ name, message }: Error): Failure {
  if (name === 'RequestTimedOutError') return { kind: 'silent', message };
  const isErrorStatus = name === 'RequestFailedError' && !/^(Authorization|NoAccess)/.test(message);
  const isAnswer = isErrorStatus || name === UNREADABLE || message.startsWith('Failed to decrypt');
  return {
    kind: isAnswer ? 'unreadable' : 'refused',
    message: message.replace(/ digest [0-9a-f]+/g, ' digest'),
  };
}

function openSession({ host, port, credentials, timeoutMs, retries }: AgentAddress): Session {
  const options = {
    version: netSnmp.Version[credentials.version],
    transport: isIPv6(host) ? ('udp6' as const) : ('udp4' as const),
    context: credentials.version === '3' ? (credentials.context ?? '') : '',
    timeout: timeoutMs,
    port,
    retries,
  };
  return credentials.version === '3'
    ? netSnmp.createV3Session(host, usmUser(credentials.user), options)
    : netSnmp.createSession(host, credentials.community, options);
}

/** Someone else's agent, asked one thing at a time. */
export class RemoteAgent {
  private readonly session: Session;

  constructor(private readonly address: AgentAddress) {
    const session = (this.session = openSession(address));
    session.dgram.removeAllListeners('message');
    session.dgram.on('message', (bytes: Buffer) => forgivingValues(() => session.onMsg(bytes)));
    // The package ignores a response that it cannot parse at all, and would then time out.
    session.on('error', ({ message }: Error) => {
      session.cancelRequests(Object.assign(new Error(message), { name: UNREADABLE }));
    });
    // It would also take an unsigned answer to a signed request.
    const accept = session.onSimpleGetResponse;
    session.onSimpleGetResponse = (request, response) => {
      const [asked, answered] = [request.message, response].map(
        ({ msgGlobalData }) => (msgGlobalData?.msgFlags ?? 0) & AUTH_PRIV,
      );
      if (asked === answered) accept(request, response);
      else request.responseCb(new Error('the answer is less protected than the request'));
    };
  }

  /** Up to `count` instances that follow `oid`. */
  after(oid: Oid, count: number): Promise<WireVarbind[] | Failure> {
    const name = wireOid(oid);
    return new Promise((resolve) => {
      if (count > 1 && this.address.credentials.version !== '1') {
        this.session.getBulk([name], 0, count, (error, rows) =>
          resolve(error ? failureOf(error) : (rows?.[0] ?? [])),
        );
        return;
      }
      this.session.getNext([name], (error, varbinds = []) => {
        const isAtEnd = error?.status === netSnmp.ErrorStatus.NoSuchName;
        if (isAtEnd) resolve([{ oid: name, type: TAGS.endOfMibView, value: null }]);
        else resolve(error ? failureOf(error) : varbinds);
      });
    });
  }

  close(): void {
    this.session.close();
  }
}
