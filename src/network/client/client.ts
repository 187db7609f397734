import type { WaitOptions } from './deadline.js';
import { NAMED_TRANSACTIONS, RUNS, TRANSACTIONS } from './protocol.js';
import type { Reply } from './reply.js';
import {
  commit,
  datastore,
  editConfig,
  element,
  leaf,
  runLabel,
  selection,
  type CommitParameters,
  type Datastore,
  type EditParameters,
  type Labelled,
  type ReadParameters,
} from './requests.js';
import { Session } from './session.js';

/** A NETCONF session, with a method for each operation of RFC 6241 and of transactions. */
export class Client extends Session {
  get(options: ReadParameters & WaitOptions = {}): Promise<Reply> {
    return this.rpc(element('get', selection(options)), options);
  }

  getConfig(options: { source?: Datastore } & ReadParameters & WaitOptions = {}): Promise<Reply> {
    const source = datastore('source', options.source ?? 'running');
    return this.rpc(element('get-config', source + selection(options)), options);
  }

  /** `config` is the XML of data elements, with or without a `<config>` around them. */
  editConfig(config: string, options: EditParameters & WaitOptions = {}): Promise<Reply> {
    return this.rpc(editConfig(config, this.#understood(options)), options);
  }

  copyConfig(source: Datastore, target: Datastore, options?: WaitOptions): Promise<Reply> {
    const content = datastore('target', target) + datastore('source', source);
    return this.rpc(element('copy-config', content), options);
  }

  deleteConfig(target: Datastore, options?: WaitOptions): Promise<Reply> {
    return this.rpc(element('delete-config', datastore('target', target)), options);
  }

  lock(target: Datastore = 'running', options?: WaitOptions): Promise<Reply> {
    return this.rpc(element('lock', datastore('target', target)), options);
  }

  unlock(target: Datastore = 'running', options?: WaitOptions): Promise<Reply> {
    return this.rpc(element('unlock', datastore('target', target)), options);
  }

  validate(source: Datastore = 'candidate', options?: WaitOptions): Promise<Reply> {
    return this.rpc(element('validate', datastore('source', source)), options);
  }

  commit(options: CommitParameters & WaitOptions = {}): Promise<Reply> {
    return this.rpc(commit(this.#understood(options)), options);
  }

  cancelCommit(options: { persistId?: string } & WaitOptions = {}): Promise<Reply> {
    return this.rpc(element('cancel-commit', leaf('persist-id', options.persistId)), options);
  }

  discardChanges(options?: WaitOptions): Promise<Reply> {
    return this.rpc(element('discard-changes'), options);
  }

  killSession(sessionId: number, options?: WaitOptions): Promise<Reply> {
    return this.rpc(element('kill-session', leaf('session-id', sessionId)), options);
  }

  startTransaction(target: Datastore = 'running', options?: WaitOptions): Promise<Reply> {
    const content = datastore('target', target);
    return this.rpc(element('start-transaction', content, TRANSACTIONS), options);
  }

  /** With an `id`, the transaction outlives the session and the server. */
  prepareTransaction(options: { id?: string } & Labelled & WaitOptions = {}): Promise<Reply> {
    const id = leaf('id', options.id, NAMED_TRANSACTIONS);
    return this.rpc(
      element('prepare-transaction', id + runLabel(this.#understood(options)), TRANSACTIONS),
      options,
    );
  }

  commitTransaction(options?: WaitOptions): Promise<Reply> {
    return this.rpc(element('commit-transaction', '', TRANSACTIONS), options);
  }

  abortTransaction(options?: WaitOptions): Promise<Reply> {
    return this.rpc(element('abort-transaction', '', TRANSACTIONS), options);
  }

  commitPrepared(id: string, options?: WaitOptions): Promise<Reply> {
    return this.rpc(element('commit-prepared', leaf('id', id), NAMED_TRANSACTIONS), options);
  }

  abortPrepared(id: string, options?: WaitOptions): Promise<Reply> {
    return this.rpc(element('abort-prepared', leaf('id', id), NAMED_TRANSACTIONS), options);
  }

  /**
   * Runs `edit` in a transaction and commits it, or aborts it if anything throws.
   *
   * @example
   * await client.transaction(() => client.editConfig(lsp));
   */
  async transaction<T>(edit: (client: this) => Promise<T>, target?: Datastore): Promise<T> {
    await this.startTransaction(target);
    try {
      const result = await edit(this);
      await this.prepareTransaction();
      await this.commitTransaction();
      return result;
    } catch (error) {
      // If the abort fails too, the session has gone, and the transaction with it.
      await this.abortTransaction().catch(() => undefined);
      throw error;
    }
  }

  #understood<Options extends Labelled>(options: Options): Options {
    return this.capability(RUNS) ? options : { ...options, run: undefined };
  }
}
