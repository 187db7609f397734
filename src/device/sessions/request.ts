import { runPaced } from '../../base/index.js';
import type { Branch, Edit, Path } from '../../data/index.js';
import type { DatastoreName } from '../datastore/actor.js';
import type { PartialLock } from '../datastore/commit/partial-locks.js';
import { copyTo, deleteAll } from '../datastore/commit/replace-whole.js';
import type { RunLabel } from '../datastore/datastore.js';
import type { Edited, EditOptions, Request, TransactionControl } from '../device.js';
import type { RequestScope } from '../operations/operation.js';
import type { Operations } from '../operations/operations.js';
import { transactionControl } from '../operations/transactions.js';
import type { Query, View } from '../read/query.js';
import type { Reader } from '../read/reader.js';
import type { NodeSelector } from '../read/selectors.js';
import { EditSequence } from './edit-sequence.js';

/** What one request can do to the datastores, with the user's rights applied. */
export class SessionRequest implements Request {
  constructor(
    private readonly scope: RequestScope,
    private readonly reader: Reader,
    private readonly operations: Operations,
  ) {}

  get transaction(): TransactionControl {
    return transactionControl(this.scope.workspace, this.operations.capabilities);
  }

  read(query: Query): Promise<View> {
    const { policy, workspace } = this.scope;
    return this.reader.read(query, policy, (name) => workspace.read(this.offered(name)));
  }

  requireWritable(target: DatastoreName): void {
    const { workspace } = this.scope;
    workspace.requireWritable(this.offered(target));
    const isPlainWrite = target === 'running' && !workspace.transaction;
    if (isPlainWrite) this.operations.capabilities.require('writable-running');
  }

  async edit(
    target: DatastoreName,
    edits: readonly Edit[],
    options: EditOptions = {},
  ): Promise<Edited> {
    const { policy, workspace, invocation } = this.scope;
    this.requireWritable(target);
    const sequence = new EditSequence(edits, options, workspace.shared.history);
    await runPaced(sequence.check(policy));
    if (options.testOnly) await workspace.tryEdit(target, sequence);
    else
      await workspace.edit(target, sequence, {
        operation: invocation.operation.name,
        run: options.run,
      });
    return sequence.outcome(policy);
  }

  async copy(source: DatastoreName | Branch, target: DatastoreName, run?: RunLabel): Promise<void> {
    const { policy, workspace } = this.scope;
    this.requireWritable(target);
    if (typeof source === 'string') this.offered(source);
    else await runPaced(policy.checkDocument(source));
    await copyTo(workspace, source, target, { run, restrict: policy.copyOver.bind(policy) });
  }

  delete(target: DatastoreName): Promise<void> {
    return deleteAll(this.scope.workspace, this.offered(target));
  }

  validate(source: DatastoreName | Branch): Promise<void> {
    return this.scope.workspace.validate(
      typeof source === 'string' ? this.offered(source) : source,
    );
  }

  lock(target: DatastoreName): Promise<void> {
    const { workspace } = this.scope;
    return workspace.named(this.offered(target)).lock(workspace.actor);
  }

  unlock(target: DatastoreName): void {
    this.scope.workspace.unlock(this.offered(target));
  }

  lockNodes(selectors: readonly NodeSelector[]): Promise<PartialLock> {
    const [{ policy, workspace }, { schema }] = [this.scope, this.operations];
    const expressions = selectors.map((selector) => selector.textIn(schema));
    return workspace.shared.running.lockNodes(workspace.actor, expressions, function* (root) {
      const [readable, found] = [policy.readable(root), new Array<Path[]>()];
      for (const selector of selectors) found.push(yield* selector.pathsIn(readable, schema));
      return found.flat();
    });
  }

  unlockNodes(lockId: number): void {
    const { shared, actor } = this.scope.workspace;
    shared.running.partialLocks.remove(actor, lockId);
  }

  invoke(input: Branch): Promise<Branch> {
    return this.operations.invoke(this.scope, input);
  }

  private offered(name: DatastoreName): DatastoreName {
    return this.operations.capabilities.requireDatastore(name);
  }
}
