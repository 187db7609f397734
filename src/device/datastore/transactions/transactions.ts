import { NetconfError } from '../../../data/index.js';
import type { Actor } from '../actor.js';
import type { Datastore, RunLabel } from '../datastore.js';
import type { DatastoreEvents, TransactionFacts } from '../events.js';
import type { NamedTransactions } from './named-transactions.js';
import { badState } from '../refusals.js';
import { Transaction } from './transaction.js';

/** The transactions of a device's sessions: at most one each. */
export class Transactions {
  private readonly bySession = new Map<number, Transaction>();

  constructor(
    readonly named: NamedTransactions,
    private readonly events: DatastoreEvents,
    private readonly maxOpen: number,
  ) {}

  get unnamed(): TransactionFacts[] {
    return [...this.bySession.values()].filter(({ id }) => id === undefined).map((t) => t.facts);
  }

  of(actor: Actor): Transaction | undefined {
    return this.bySession.get(actor.id);
  }

  start(actor: Actor, target: Datastore): void {
    if (this.of(actor)) {
      throw badState('this session has a transaction already; commit or abort it first');
    }
    if (this.bySession.size >= this.maxOpen) {
      const message = `${this.maxOpen} transactions are open, which is the limit; try again later`;
      throw new NetconfError('resource-denied', message, { type: 'protocol' });
    }
    const transaction = this.create(actor, target);
    this.bySession.set(actor.id, transaction);
    this.events.transaction(transaction.facts);
  }

  create(actor: Actor, target: Datastore): Transaction {
    return new Transaction(target, actor, ({ facts }) => {
      const hasEnded = facts.state === 'committed' || facts.state === 'aborted';
      if (hasEnded && facts.sessionId !== undefined) this.bySession.delete(facts.sessionId);
      this.events.transaction(facts);
    });
  }

  prepare(actor: Actor, id: string | undefined, run?: RunLabel): Promise<void> {
    const transaction = this.required(actor);
    return id === undefined ? transaction.prepare(run) : this.named.prepare(transaction, id, run);
  }

  commit(actor: Actor): Promise<void> {
    const transaction = this.required(actor);
    const { id } = transaction;
    return id === undefined ? transaction.commit() : this.named.resolve(id, 'committed', actor);
  }

  abort(actor: Actor): Promise<void> {
    const transaction = this.required(actor);
    const { id } = transaction;
    return id === undefined ? transaction.abort() : this.named.resolve(id, 'aborted', actor);
  }

  async sessionEnded(actor: Actor): Promise<void> {
    const transaction = this.of(actor);
    if (!transaction) return;
    this.bySession.delete(actor.id);
    if (transaction.id === undefined) await transaction.abort();
    else transaction.sessionId = undefined;
  }

  private required(actor: Actor): Transaction {
    const transaction = this.of(actor);
    if (!transaction) throw badState('this session has no transaction; send start-transaction');
    return transaction;
  }
}
