import type { Branch, Excuse } from '../../../data/index.js';

/** A change that waits for its outcome. `before` has passed validation already. */
export interface Proposal {
  /** A named transaction's id, or else a generated one. */
  readonly id: string;
  readonly user: string;
  readonly before: Branch;
  readonly after: Branch;
  /** Picks the refusals by rules that `validate` is to pass over. */
  readonly excuse?: Excuse | undefined;
  /** Set if nothing changes, and stored data is only held to the server's own rules. */
  readonly isAudit?: boolean;
}

/** Each resolves after its first attempt and never rejects: the outcome is already flushed. */
export interface PreparedParticipants {
  commit(): Promise<void>;
  abort(): Promise<void>;
}

/** The plug-ins, as a commit sees them. They veto a change by throwing `NetconfError`s. */
export interface Participants {
  /** Asked about every datastore, and for `<validate>`. */
  validate(proposal: Proposal): Promise<void>;
  /** Asked about `running` only. After a veto, those who had prepared have been aborted. */
  prepare(proposal: Proposal): Promise<PreparedParticipants>;
  /** Prepares a change that nobody may veto: a rollback, or one prepared before a restart. */
  impose(proposal: Proposal): Promise<PreparedParticipants>;
}
