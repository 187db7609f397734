import type { Branch, Validator } from '../../data/index.js';
import type { Store } from '../../storage/index.js';
import { messageOf, type Log, type Paced } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { Candidate, CandidateParts } from './candidate/candidate.js';
import { Checker } from './commit/checker.js';
import { ConfirmedCommit } from './candidate/confirmed-commit.js';
import { Committer } from './commit/committer.js';
import { WaitClock } from './commit/wait-clock.js';
import type { DatastoreEvents } from './events.js';
import type { History } from './commit/history.js';
import type { DatastoreLimits } from './limits.js';
import { NamedTransactions } from './transactions/named-transactions.js';
import type { Outcomes } from './transactions/outcomes.js';
import type { Participants } from './commit/participants.js';
import { PrivateCandidate } from './candidate/private-candidate.js';
import { SharedCandidate } from './candidate/shared-candidate.js';
import { Transactions } from './transactions/transactions.js';

export interface DatastoresOptions {
  readonly schema: Schema;
  readonly store: Store;
  readonly validator: Validator;
  readonly participants: Participants;
  readonly events: DatastoreEvents;
  readonly limits: DatastoreLimits;
  readonly log: Log;
  /** What a copy to `startup` keeps of a tree. */
  readonly forStartup: (root: Branch) => Paced<Branch>;
}

export interface DatastoresContent {
  readonly running: Branch;
  readonly startup: Branch;
  readonly history: History;
  readonly outcomes: Outcomes;
}

const SWEEP_MS = 6 * 60 * 60 * 1000;

/** The datastores of one device, and what its sessions share about them. */
export class Datastores {
  readonly running: Committer;
  readonly startup: Committer;
  readonly candidate: Candidate;
  readonly checker: Checker;
  readonly history: History;
  readonly transactions: Transactions;
  readonly confirmedCommit: ConfirmedCommit;
  readonly forStartup: DatastoresOptions['forStartup'];
  private readonly candidateParts: CandidateParts;
  private readonly outcomes: Outcomes;
  private readonly log: Log;
  private sweeper: NodeJS.Timeout | undefined;
  private sweeping: Promise<void> | undefined;

  constructor(options: DatastoresOptions, content: DatastoresContent) {
    const { store, participants, events, limits, log } = options;
    const { history } = content;
    const checker = new Checker(options.validator, participants);
    const parts = { store, checker, events, limits, clock: new WaitClock(limits.writeWaitMs) };
    this.running = new Committer('running', content.running, {
      ...parts,
      history,
      participants,
    });
    this.startup = new Committer('startup', content.startup, parts);
    this.candidateParts = { ...parts, running: this.running };
    this.candidate = new SharedCandidate(this.candidateParts);
    this.checker = checker;
    this.history = history;
    this.outcomes = content.outcomes;
    const named = new NamedTransactions(store, content.outcomes);
    this.transactions = new Transactions(named, events, limits.maxOpenTransactions);
    this.confirmedCommit = new ConfirmedCommit(this.running, events, log);
    this.forStartup = options.forStartup;
    this.log = log;
  }

  newPrivateCandidate(): PrivateCandidate {
    return new PrivateCandidate(this.candidateParts);
  }

  /** Deletes expired outcomes, now and from time to time. */
  async startSweeping(): Promise<void> {
    this.sweeper = setInterval(() => {
      this.sweeping = this.sweep({ savesUptime: true });
    }, SWEEP_MS).unref();
    await this.sweep();
  }

  /** Resolves once the background writes, a timed rollback and the sweep, have ended. */
  async stop(): Promise<void> {
    clearInterval(this.sweeper);
    await Promise.all([this.confirmedCommit.stop(), this.sweeping]);
  }

  private async sweep({ savesUptime = false } = {}): Promise<void> {
    try {
      if (savesUptime && this.outcomes.recent.length > 0) await this.outcomes.saveUptime();
      await this.transactions.named.forgetExpired();
    } catch (error) {
      this.log.warn('cannot delete expired transaction outcomes', { error: messageOf(error) });
    }
  }
}
