import type { Change } from '../../changes/change.js';
import type { Edit } from '../../plan/edit.js';
import type { Plan } from '../../plan/plan.js';
import type { Participant } from './participant.js';
import type { Party } from './party.js';

/** One two-phase commit of a run. */
export interface Step {
  readonly label: string;
  readonly edits: ReadonlyMap<Participant, readonly Edit[]>;
  /** Throws if what the edits really change on a device is not what was meant. */
  readonly verify?: (member: Participant, changes: readonly Change[]) => void;
}

export interface Course {
  readonly steps: readonly Step[];
  /** The index of the step that makes the change count. */
  readonly main: number;
}

/** What a run is to do: apply a plan, or undo another run. */
export interface Job {
  readonly plan: Plan;
  readonly undoes?: string;
  /** Slow work that needs a session but no lock, such as fetching schemas. */
  readonly warmUp?: (member: Participant) => Promise<void>;
  /** Is called when all the devices are connected, and in a run, locked. */
  course(party: Party): Promise<Course>;
}

/** All that each device is sent in a run. */
export function editsByMember({ steps }: Course): Map<Participant, Edit[]> {
  const all = new Map<Participant, Edit[]>();
  for (const [member, edits] of steps.flatMap((step) => [...step.edits])) {
    all.set(member, [...(all.get(member) ?? []), ...edits]);
  }
  return all;
}
