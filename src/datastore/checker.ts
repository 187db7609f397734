import { randomUUID } from 'node:crypto';
import { isEmpty } from '../data/is-empty.js';
import type { Branch } from '../data/tree.js';
import type { Validator } from '../data/validate/validator.js';
import { runFor } from './actor.js';
import type { Cause } from './datastore.js';
import type { Participants, Proposal } from './participants.js';

/** Checks a tree against the models' constraints and the participants' rules. */
export class Checker {
  constructor(
    private readonly validator: Validator,
    private readonly participants: Participants,
  ) {}

  /** The proposal's `after` lacks the nodes whose `when` the change has made false. */
  async check(valid: Branch, changed: Branch, cause: Cause): Promise<Proposal> {
    // A datastore starts empty without being checked, and the models may demand a node.
    const fromScratch = isEmpty(valid) || cause.isWholeDocument === true;
    const after = await runFor(
      cause.actor,
      fromScratch ? this.validator.validateAll(changed) : this.validator.validate(valid, changed),
    );
    const proposal = proposalOf(valid, after, cause);
    await this.participants.validate(proposal);
    return proposal;
  }
}

export function proposalOf(before: Branch, after: Branch, cause: Cause): Proposal {
  return { id: cause.transactionId ?? randomUUID(), user: cause.actor.user, before, after };
}
