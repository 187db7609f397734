import type { Oid, SmiValue } from '../../../models/mib/index.js';

/** Something that a walk holds, or lacks, and that cannot be imported. */
export interface Loss {
  /** The same words for every loss of one kind, so that they can be counted. */
  readonly problem: string;
  readonly example?: string;
}

/** One instance from an agent or a file; or, with no OID, a loss that belongs to `subject`. */
export type Reading = { readonly line?: number } & (
  | { readonly oid: Oid; readonly value: SmiValue | Loss }
  | { readonly subject: string; readonly loss: Loss; readonly isInstance?: boolean }
);

export interface WalkLimits {
  readonly maxFileBytes: number;
  /** Ends the walk of an agent that makes up ever higher OIDs. */
  readonly maxInstances: number;
}

export const DEFAULT_WALK_LIMITS: WalkLimits = {
  maxFileBytes: 256 * 1024 * 1024,
  maxInstances: 5_000_000,
};

export const NO_VALUE: Loss = { problem: 'the agent gave no value' };

export const unreadable = (example: string): Loss => ({
  problem: 'the value cannot be read',
  example,
});
