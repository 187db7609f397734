// The rules of docs/transactions.md over a few leaves, written as plainly as they can be.
// A configuration is an object of leaves. A refusal is thrown as its tag or app-tag.

function refuseIf(condition, verdict) {
  if (condition) throw verdict;
}

const draftOf = (base) => ({ base, root: base, named: [] });

function edited({ base, root, named }, leaf, value) {
  const changed = root[leaf] === value ? root : { ...root, [leaf]: value };
  return { base, root: changed, named: [...named, { leaf, removes: value === undefined }] };
}

function rebased({ base, root, named }, present) {
  let result = present;
  for (const { leaf, removes } of named) {
    refuseIf(present[leaf] !== base[leaf] && (removes || present[leaf] !== root[leaf]), 'conflict');
    if (result[leaf] !== root[leaf]) result = { ...result, [leaf]: root[leaf] };
  }
  return result;
}

/** The shared candidate conflicts only where both sides have changed a leaf, in different ways. */
function committed({ base, root }, running) {
  const changed = Object.keys({ ...base, ...root }).filter((leaf) => root[leaf] !== base[leaf]);
  for (const leaf of changed)
    refuseIf(![base[leaf], root[leaf]].includes(running[leaf]), 'conflict');
  return { ...running, ...Object.fromEntries(changed.map((leaf) => [leaf, root[leaf]])) };
}

export class ReferenceModel {
  stored = { running: {}, startup: {} };
  candidate = undefined;
  locks = new Map();
  transactions = new Map();
  prepared = new Map();
  outcomes = new Map();
  confirmed = undefined;

  get candidateDraft() {
    return this.candidate ?? draftOf(this.stored.running);
  }

  content(name) {
    return name === 'candidate' ? this.candidateDraft.root : this.stored[name];
  }

  read(session, source) {
    const transaction = this.transactions.get(session);
    refuseIf(transaction && transaction.target !== source, 'invalid-value');
    return transaction?.after ?? transaction?.draft.root ?? this.content(source);
  }

  edit(session, target, leaf, value) {
    const transaction = this.transactions.get(session);
    refuseIf(transaction?.after, 'bad-state');
    refuseIf(transaction && transaction.target !== target, 'invalid-value');
    if (transaction) return void (transaction.draft = edited(transaction.draft, leaf, value));
    this.#requireFree(session, target);
    if (target === 'candidate')
      this.#write(this.candidateDraft, { ...this.content(target), [leaf]: value }, [leaf]);
    else this.stored[target] = { ...this.stored[target], [leaf]: value };
  }

  lock(session, target) {
    refuseIf(this.locks.has(target) || this.prepared.has(target), 'lock-denied');
    refuseIf(target === 'candidate' && this.candidate, 'lock-denied');
    refuseIf(
      target === 'running' && this.confirmed && this.confirmed.session !== session,
      'lock-denied',
    );
    this.locks.set(target, session);
  }

  unlock(session, target) {
    refuseIf(!this.locks.has(target), 'operation-failed');
    refuseIf(this.locks.get(target) !== session, 'lock-denied');
    refuseIf(target === 'candidate' && this.prepared.has(target), 'bad-state');
    this.locks.delete(target);
    if (target === 'candidate') this.candidate = undefined;
  }

  discard(session) {
    refuseIf(this.transactions.has(session), 'bad-state');
    this.#requireFree(session, 'candidate');
    this.candidate = undefined;
  }

  commit(session, { confirmed, persist, persistId }) {
    refuseIf(this.transactions.has(session), 'bad-state');
    this.#requireFree(session, 'candidate');
    this.#requireFree(session, 'running', { followsUp: true });
    this.#requireConfirmer(session, persistId);
    const { rollbackPoint = this.stored.running, token } = this.confirmed ?? {};
    this.stored.running = committed(this.candidateDraft, this.stored.running);
    this.candidate = undefined;
    this.confirmed = confirmed ? { session, rollbackPoint, token: persist || token } : undefined;
  }

  cancel(session, persistId) {
    refuseIf(this.transactions.has(session), 'bad-state');
    this.#requireFree(session, 'running', { followsUp: true });
    this.#requireConfirmer(session, persistId);
    refuseIf(!this.confirmed, 'operation-failed');
    this.#rollBack();
  }

  start(session, target) {
    refuseIf(this.transactions.has(session), 'bad-state');
    this.transactions.set(session, { session, target, draft: draftOf(this.content(target)) });
  }

  prepare(session, id) {
    const transaction = this.transactions.get(session);
    refuseIf(!transaction || transaction.after, 'bad-state');
    const { target, draft } = transaction;
    refuseIf(id && target === 'candidate', 'invalid-value');
    refuseIf(id && (this.outcomes.has(id) || this.#preparedAs(id)), 'bad-state');
    this.#requireFree(session, target);
    const after = rebased(draft, this.content(target));
    const [over, running] = [this.candidateDraft, this.stored.running];
    this.prepared.set(target, Object.assign(transaction, { id, after, over, running }));
  }

  end(session, decision) {
    const transaction = this.transactions.get(session);
    refuseIf(!transaction || (decision === 'commit' && !transaction.after), 'bad-state');
    this.#finish(transaction, decision);
  }

  resolve(session, decision, id) {
    const transaction = this.#preparedAs(id);
    if (transaction) return this.#finish(transaction, decision);
    refuseIf(!this.outcomes.has(id) && decision === 'commit', 'unknown-transaction');
    refuseIf((this.outcomes.get(id) ?? decision) !== decision, 'bad-state');
    this.outcomes.set(id, decision);
  }

  drop(session) {
    const transaction = this.transactions.get(session);
    if (transaction && !transaction.id) this.#finish(transaction, 'abort');
    this.transactions.delete(session);
    if (this.confirmed?.session === session && !this.confirmed.token) this.#rollBack();
    for (const [target, holder] of this.locks) if (holder === session) this.unlock(session, target);
  }

  restart() {
    for (const session of this.transactions.keys()) this.drop(session);
    if (this.confirmed) this.#rollBack();
    this.locks.clear();
    this.candidate = undefined;
  }

  #finish({ session, target, id, after, draft, over, running }, decision) {
    this.transactions.delete(session);
    if (after) this.prepared.delete(target);
    if (id) this.outcomes.set(id, decision);
    if (decision === 'abort') return;
    if (target !== 'candidate') this.stored[target] = after;
    else
      this.#write(
        over,
        after,
        draft.named.map(({ leaf }) => leaf),
        running,
      );
  }

  /** A write to the candidate overwrites what `running` has in those leaves by then. */
  #write(before, root, leaves, running = this.stored.running) {
    const base = {
      ...before.base,
      ...Object.fromEntries(leaves.map((leaf) => [leaf, running[leaf]])),
    };
    const isClean = Object.keys({ ...base, ...root }).every((leaf) => base[leaf] === root[leaf]);
    this.candidate = isClean ? undefined : { base, root };
  }

  #preparedAs(id) {
    return [...this.prepared.values()].find((transaction) => transaction.id === id);
  }

  #rollBack() {
    this.stored.running = this.confirmed.rollbackPoint;
    this.confirmed = undefined;
  }

  #requireFree(session, target, { followsUp = false } = {}) {
    refuseIf(
      (this.locks.get(target) ?? session) !== session || this.prepared.has(target),
      'in-use',
    );
    refuseIf(target === 'running' && this.confirmed && !followsUp, 'in-use');
  }

  #requireConfirmer(session, persistId) {
    const { confirmed } = this;
    if (persistId) refuseIf(confirmed?.token !== persistId, 'invalid-value');
    else refuseIf(confirmed && (confirmed.token || confirmed.session !== session), 'in-use');
  }
}
