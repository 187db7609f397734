import type { XmlElement } from '../../../base/index.js';
import type { NetconfSession } from '../session/session.js';
import type { Reply } from '../wire/reply.js';

/** One request that a personality is answering. */
export interface Exchange {
  readonly session: NetconfSession;
  /** Carries out a standard operation as the session's user, with access control and faults. */
  readonly perform: (operation: XmlElement) => Promise<Reply | undefined>;
}

/** Carries out a maker's RPC. The scripted `reply` takes the place of a plain `<ok/>`. */
export type Handler = (input: XmlElement, exchange: Exchange) => Promise<Reply | undefined>;
