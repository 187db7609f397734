import { randomUUID } from 'node:crypto';
import { isEmpty } from '../../../data/is-empty.js';
import { emptyBranch } from '../../../data/structure/branch-builder.js';
import type { Branch } from '../../../data/tree.js';
import type { Validator } from '../../../data/validate/validator.js';
import { type Actor, runFor } from '../actor.js';
import type { ChangeOrigin } from '../datastore.js';
import type { Participants, Proposal } from './participants.js';

/** Checks a tree against the models' constraints and the participants' rules. */
export class Checker {
  constructor(
    private readonly validator: Validator,
    private readonly participants: Participants,
  ) {}

  /** The proposal's `after` lacks the nodes whose `when` the change has made false. */
  async check(valid: Branch, changed: Branch, origin: ChangeOrigin): Promise<Proposal> {
    // A datastore starts empty without being checked, and the models may demand a node.
    const fromScratch = isEmpty(valid) || origin.isWholeDocument === true;
    const after = await runFor(
      origin.actor,
      fromScratch ? this.validator.validateAll(changed) : this.validator.validate(valid, changed),
    );
    const proposal = proposalOf(valid, after, origin);
    await this.participants.validate(proposal);
    return proposal;
  }

  /** Checks every node as if it were new. Stored data may be older than a rule or a plug-in. */
  async checkAll(root: Branch, origin: ChangeOrigin): Promise<void> {
    await this.check(emptyBranch(root.schema), root, origin);
  }

  /** `changed`, less the nodes whose `when` has become false since `before` (RFC 7950 8.2). */
  withoutLapsed(before: Branch, changed: Branch, actor: Actor): Promise<Branch> {
    return runFor(actor, this.validator.withoutLapsed(before, changed));
  }
}

export function proposalOf(before: Branch, after: Branch, origin: ChangeOrigin): Proposal {
  return { id: origin.transactionId ?? randomUUID(), user: origin.actor.user, before, after };
}
