import { randomUUID } from 'node:crypto';
import {
  emptyBranch,
  isEmpty,
  type Branch,
  type Excuse,
  type NetconfError,
  type Validator,
} from '../../../data/index.js';
import { type Actor, runFor } from '../actor.js';
import type { ChangeOrigin } from '../datastore.js';
import type { Participants, Proposal } from './participants.js';

/** Checks a tree against the models' constraints and the participants' rules. */
export class Checker {
  /** Whether a refusal of `tree` is about what was stored before its rule existed. */
  isOldFault: (refusal: NetconfError, tree: Branch) => boolean = () => false;

  constructor(
    private readonly validator: Validator,
    private readonly participants: Participants,
  ) {}

  /** The proposal's `after` lacks the nodes whose `when` the change has made false. */
  check(valid: Branch, changed: Branch, origin: ChangeOrigin): Promise<Proposal> {
    return this.run(valid, changed, origin, (refusal) => this.isOldFault(refusal, changed));
  }

  /** Checks every node as if it were new. Stored data may be older than a rule or a plug-in. */
  async checkAll(root: Branch, origin: ChangeOrigin): Promise<void> {
    await this.run(emptyBranch(root.schema), root, origin);
  }

  private async run(valid: Branch, changed: Branch, origin: ChangeOrigin, excuse?: Excuse) {
    const { validator } = this;
    // A datastore starts empty without being checked, and the models may demand a node.
    const fromScratch = isEmpty(valid) || origin.isWholeDocument === true;
    const after = await runFor(
      origin.actor,
      fromScratch
        ? validator.validateAll(changed, excuse)
        : validator.validate(valid, changed, excuse),
    );
    const proposal = proposalOf(valid, after, origin);
    await this.participants.validate({ ...proposal, excuse });
    return proposal;
  }

  /** `changed`, less the nodes whose `when` has become false since `before` (RFC 7950 8.2). */
  withoutLapsed(before: Branch, changed: Branch, actor: Actor): Promise<Branch> {
    return runFor(actor, this.validator.withoutLapsed(before, changed));
  }
}

export function proposalOf(before: Branch, after: Branch, origin: ChangeOrigin): Proposal {
  return { id: origin.transactionId ?? randomUUID(), user: origin.actor.user, before, after };
}
