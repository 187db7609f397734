import type { Path } from './path.js';
import type { Branch } from './tree.js';

/** A notification, before it has a time and an envelope. */
export interface Notice {
  /** A branch whose schema is a notification. */
  readonly content: Branch;
  /** The data node that a nested notification belongs to (RFC 7950 7.16.2); else empty. */
  readonly at: Path;
}
