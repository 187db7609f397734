import { encodePatch, NetconfError } from '../../../data/index.js';
import type { Store, Write } from '../../../storage/index.js';
import { quoted, SerialQueues } from '../../../base/index.js';
import { type Actor, runFor } from '../actor.js';
import type { RunLabel } from '../datastore.js';
import type { TransactionFacts } from '../events.js';
import type { Outcome, Outcomes } from './outcomes.js';
import { laterPieceRows, storedPiece } from '../patch-rows.js';
import { badState, invalidParameter } from '../refusals.js';
import { SPACES } from '../spaces.js';
import type { Transaction } from './transaction.js';

/** A named transaction as the store keeps it while it is prepared. */
export interface PreparedRecord {
  readonly id: string;
  readonly target: 'running' | 'startup';
  readonly user: string;
  readonly preparedAt: string;
  readonly run?: RunLabel | undefined;
  /** The first piece of the patch that commits it. */
  readonly patch: string;
}

/** Prepared transactions that outlive their session and the server, and how they ended. */
export class NamedTransactions {
  private readonly prepared = new Map<string, Transaction>();
  /** How many pieces the stored patch of each has. */
  private readonly pieces = new Map<string, number>();
  /** Requests about one id run one at a time, so that an abort cannot overtake the prepare. */
  private readonly byId = new SerialQueues<string>();

  constructor(
    private readonly store: Store,
    private readonly outcomes: Outcomes,
  ) {}

  get facts(): TransactionFacts[] {
    return [...this.outcomes.recent, ...[...this.prepared.values()].map(({ facts }) => facts)];
  }

  async prepare(transaction: Transaction, id: string, run: RunLabel | undefined): Promise<void> {
    transaction.requireOpen();
    const target = transaction.target.name;
    if (target === 'candidate') {
      throw invalidParameter('only a transaction on running or startup can have an id');
    }
    await this.byId.run(id, async () => {
      const known = this.prepared.get(id)?.facts ?? (await this.outcomes.find(id));
      if (known) throw badState(`${whatHappened(id, known)}; an id is used only once`);
      let pieces = 0;
      await transaction.prepare(run, {
        id,
        store: async ({ before, after }, preparedAt) => {
          const patch = await runFor(transaction.actor, encodePatch(before, after));
          const { user } = transaction.facts;
          const record = { id, target, user, preparedAt, run, patch: storedPiece(patch) ?? '' };
          await this.store.write([
            preparedRow(id, record),
            ...laterPieceRows(preparedKey(id), patch),
          ]);
          pieces = patch.length;
        },
      });
      this.adopt(id, transaction, pieces);
    });
  }

  adopt(id: string, transaction: Transaction, pieces: number): void {
    this.prepared.set(id, transaction);
    this.pieces.set(id, pieces);
  }

  /** What a prepared transaction will change. Only those who may decide it may see that. */
  changeOf(id: string, actor: Actor): NonNullable<Transaction['change']> {
    const transaction = this.prepared.get(id);
    if (!transaction?.change) throw badState(`no transaction ${quoted(id)} is prepared here`);
    requireOwner(id, transaction.facts, actor);
    return transaction.change;
  }

  /** Commits or aborts. The same decision may be repeated; the opposite one is refused. */
  resolve(id: string, decision: Outcome['state'], actor: Actor): Promise<void> {
    return this.byId.run(id, async () => {
      const transaction = this.prepared.get(id);
      const known = transaction?.facts ?? (await this.outcomes.find(id));
      if (known) requireOwner(id, known, actor);
      if (known?.state === decision) return;
      if (known && !transaction) throw badState(whatHappened(id, known));
      if (!known && decision === 'committed') throw unknownTransaction(id);
      await this.end(id, decision, actor, transaction);
    });
  }

  async forgetExpired(): Promise<void> {
    const ids: string[] = [];
    for await (const id of this.outcomes.expiredIds()) ids.push(id);
    for (const id of ids) await this.byId.run(id, () => this.outcomes.forgetIfExpired(id));
  }

  private async end(id: string, state: Outcome['state'], by: Actor, transaction?: Transaction) {
    const { target, preparedAt, run, user = by.user } = transaction?.facts ?? {};
    const endedAt = new Date().toISOString();
    const ending = { endedAt, endedBy: by.user, uptimeMs: this.outcomes.uptimeMs };
    const outcome = { id, state, target, user, preparedAt, run, ...ending };
    const rows = [
      preparedRow(id, undefined),
      ...laterPieceRows(preparedKey(id), [], this.pieces.get(id)),
      this.outcomes.rowFor(outcome),
    ];
    if (!transaction) await this.store.write(rows);
    else if (state === 'committed') await transaction.commit(rows);
    else await transaction.abort(rows);
    this.prepared.delete(id);
    this.pieces.delete(id);
    this.outcomes.list(outcome);
  }
}

export const preparedKey = (id: string) => ({ space: SPACES.prepared, key: id });

function preparedRow(id: string, record: PreparedRecord | undefined): Write {
  return { ...preparedKey(id), value: record && JSON.stringify(record) };
}

function whatHappened(id: string, facts: TransactionFacts): string {
  const [who, when] = [facts.endedBy ?? facts.user, facts.endedAt ?? facts.preparedAt];
  return `transaction ${quoted(id)} was ${facts.state} by ${who} at ${when ?? 'an unknown time'}`;
}

function requireOwner(id: string, { user, target }: TransactionFacts, actor: Actor): void {
  // An id that was aborted before any prepare belongs to nobody.
  if (user === actor.user || actor.isAdministrator || target === undefined) return;
  const message = `transaction ${quoted(id)} can be resolved only by ${user} or the administrator`;
  throw new NetconfError('access-denied', message, { type: 'protocol' });
}

function unknownTransaction(id: string): NetconfError {
  const message = `no transaction ${quoted(id)} is known here; /transactions lists those that are`;
  return new NetconfError('operation-failed', message, {
    type: 'protocol',
    appTag: 'unknown-transaction',
  });
}
