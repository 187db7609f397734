// The parts of net-snmp that we use. Some are not in its documentation, so its version is pinned.
declare module 'net-snmp' {
  import type { EventEmitter } from 'node:events';

  export interface WireVarbind {
    oid: string;
    type: number;
    value: unknown;
  }

  export interface Pdu {
    type: number;
    id: number;
    errorStatus?: number;
    errorIndex?: number;
    nonRepeaters?: number;
    maxRepetitions?: number;
    varbinds: WireVarbind[];
    contextName?: string;
    getResponsePduForRequest(): Pdu;
  }

  export interface User {
    name: string;
    level: number;
    authProtocol?: number;
    authKey?: string | undefined;
    privProtocol?: number;
    privKey?: string | undefined;
  }

  export interface Header {
    msgID: number;
    msgMaxSize: number;
    msgFlags: number;
    msgSecurityModel: number;
  }

  export interface EngineParameters {
    msgAuthoritativeEngineID: Buffer;
    msgAuthoritativeEngineBoots: number;
    msgAuthoritativeEngineTime: number;
  }

  export interface Message {
    constructor: MessageClass;
    version: number;
    community?: string;
    msgGlobalData?: Header;
    msgSecurityParameters?: EngineParameters & {
      msgUserName: string;
      /** A window on the message's own bytes. */
      msgAuthenticationParameters: Buffer;
    };
    /** Null while it is encrypted. */
    pdu: Pdu | null;
    decryptPdu(user: User, onFailure: () => void): boolean;
    toBuffer(): Buffer;
  }

  export interface MessageClass {
    createFromBuffer(bytes: Buffer): Message;
    createCommunity(version: number, community: string, pdu: Pdu): Message;
    createV3(user: User, header: Header, engine: EngineParameters, pdu: Pdu): Message;
  }

  export interface Request {
    message: Message;
    responseCb(error: Error): void;
  }

  type Callback<Result> = (error: (Error & { status?: number }) | null, result?: Result) => void;

  export interface Session extends EventEmitter {
    getNext(oids: string[], callback: Callback<WireVarbind[]>): void;
    getBulk(
      oids: string[],
      plain: number,
      repeats: number,
      callback: Callback<WireVarbind[][]>,
    ): void;
    trap(oid: string, callback: () => void): void;
    onSimpleGetResponse: (request: Request, response: Message) => void;
    readonly dgram: EventEmitter;
    onMsg(datagram: Buffer): void;
    cancelRequests(error: Error): void;
    close(): void;
  }

  export interface SessionOptions {
    version: number;
    port: number;
    transport: 'udp4' | 'udp6';
    timeout: number;
    retries: number;
    context: string;
  }

  const netSnmp: {
    Session: { prototype: Session };
    createSession(host: string, community: string, options: SessionOptions): Session;
    createV3Session(host: string, user: User, options: SessionOptions): Session;
    Version: Record<'1' | '2c' | '3', number>;
    PduType: Record<
      | 'GetRequest'
      | 'GetNextRequest'
      | 'GetBulkRequest'
      | 'SetRequest'
      | 'GetResponse'
      | 'TrapV2'
      | 'Report',
      number
    >;
    ErrorStatus: Record<'TooBig' | 'NoSuchName' | 'GeneralError' | 'NoAccess', number>;
    SecurityLevel: Record<'noAuthNoPriv' | 'authNoPriv' | 'authPriv', number>;
    AuthProtocols: Record<'md5' | 'sha' | 'sha224' | 'sha256' | 'sha384' | 'sha512', number>;
    PrivProtocols: Record<'des' | 'aes' | 'aes256b' | 'aes256r', number>;
    Authentication: {
      calculateDigest(bytes: Buffer, protocol: number, password: string, engineId: Buffer): Buffer;
    };
  };
  export default netSnmp;
}
