import type { Paced } from '../../../base/index.js';
import {
  diff,
  formatPath,
  isNonPresence,
  keyOfStep,
  NetconfError,
  nodeAt,
  type Branch,
  type Path,
} from '../../../data/index.js';
import type { Actor } from '../actor.js';
import { heldError, type Holder, invalidParameter } from '../refusals.js';

/** RFC 5717. */
export interface PartialLock {
  readonly id: number;
  readonly sessionId: number;
  readonly user: string;
  readonly since: Date;
  /** The expressions that chose the nodes, as the client wrote them. */
  readonly selects: readonly string[];
  /** Each is protected with all that is below it. */
  readonly nodes: readonly Path[];
}

/** A name for each node on the way down `path`, and last for its own. */
function namesAlong(path: Path): string[] {
  let name = '';
  return path.map((step) => (name += JSON.stringify([step.schema.slot, keyOfStep(step)])));
}

/** Finds what a lock protects in a time that does not depend on how many nodes it has. */
class Scope {
  private readonly own = new Set<string>();
  private readonly ancestors = new Set<string>();

  constructor(readonly lock: PartialLock) {
    for (const names of lock.nodes.map(namesAlong)) {
      this.own.add(names.pop() ?? '');
      for (const name of names) this.ancestors.add(name);
    }
  }

  protects(names: readonly string[]): boolean {
    return names.some((name) => this.own.has(name));
  }

  /** Whether deleting that node would take a locked node with it. */
  dependsOn(names: readonly string[]): boolean {
    const name = names.at(-1) ?? '';
    return this.own.has(name) || this.ancestors.has(name);
  }
}

/** A container without presence counts as there for as long as its parent is. */
function isThere(root: Branch, path: Path): boolean {
  const end = path.findLastIndex(({ schema }) => !isNonPresence(schema));
  return nodeAt(root, path.slice(0, end + 1)) !== undefined;
}

function holderOf({ id, sessionId, user }: PartialLock): Holder {
  return { sessionId, reason: `held by partial lock ${id} of session ${sessionId} (${user})` };
}

/** The partial locks on `running`. Only one who holds the turn may add one or check a change. */
export class PartialLocks {
  private readonly scopes = new Map<number, Scope>();
  private lastId = 0;

  constructor(private readonly maxNodes: number) {}

  get all(): PartialLock[] {
    return Array.from(this.scopes.values(), ({ lock }) => lock);
  }

  /** Any partial lock is in the way of a global one, even the same session's (RFC 5717 2.4.1). */
  get holder(): Holder | undefined {
    const [first] = this.scopes.values();
    return first && holderOf(first.lock);
  }

  *add(actor: Actor, selects: readonly string[], chosen: readonly Path[]): Paced<PartialLock> {
    if (chosen.length === 0) {
      const message = 'select matches no node of running; only what exists can be locked';
      throw new NetconfError('operation-failed', message, {
        type: 'protocol',
        appTag: 'no-matches',
      });
    }
    if (chosen.some((path) => path.length === 0)) {
      throw invalidParameter('select matches the root; use <lock> to lock all of running');
    }
    const nodes = [...new Map(chosen.map((path) => [namesAlong(path).at(-1), path])).values()];
    // A lock whose nodes have all been deleted still counts as one.
    const held = this.all.reduce((sum, lock) => sum + Math.max(1, lock.nodes.length), 0);
    if (held + nodes.length > this.maxNodes) {
      const message = `at most ${this.maxNodes} nodes can be locked; lock their parent instead`;
      throw new NetconfError('resource-denied', message, { type: 'protocol' });
    }
    const others = [...this.scopes.values()].filter(({ lock }) => lock.sessionId !== actor.id);
    for (const path of nodes) {
      const names = namesAlong(path);
      const other = others.find((scope) => scope.protects(names) || scope.dependsOn(names));
      if (other)
        throw heldError('lock-denied', `a part of ${formatPath(path)}`, holderOf(other.lock));
      yield;
    }
    const { id: sessionId, user } = actor;
    const lock = { id: ++this.lastId, sessionId, user, since: new Date(), selects, nodes };
    this.scopes.set(lock.id, new Scope(lock));
    return lock;
  }

  remove(actor: Actor, id: number): void {
    if (this.scopes.get(id)?.lock.sessionId !== actor.id) {
      throw invalidParameter(`this session has no partial lock ${id}`);
    }
    this.scopes.delete(id);
  }

  removeAllOf(actor: Actor): void {
    for (const { id, sessionId } of this.all) if (sessionId === actor.id) this.scopes.delete(id);
  }

  /**
   * Refuses a change to what another session has locked. Returns the step to run at the commit,
   * which takes deleted nodes out of the actor's own locks.
   */
  *check(before: Branch, after: Branch, actor: Actor | 'anyone'): Paced<() => void> {
    const shrinking = new Set<number>();
    const options = { inactive: true, throughContainers: true };
    for (const { kind, path } of this.scopes.size > 0 ? diff(before, after, options) : []) {
      const names = namesAlong(path);
      for (const scope of this.scopes.values()) {
        const removesNode = (kind === 'delete' || kind === 'deactivate') && scope.dependsOn(names);
        if (!removesNode && !scope.protects(names)) continue;
        if (actor !== 'anyone' && scope.lock.sessionId !== actor.id) throw locked(path, scope.lock);
        if (removesNode) shrinking.add(scope.lock.id);
      }
      yield;
    }
    return () => {
      for (const lock of this.all.filter(({ id }) => shrinking.has(id))) {
        const nodes = lock.nodes.filter((path) => isThere(after, path));
        this.scopes.set(lock.id, new Scope({ ...lock, nodes }));
      }
    };
  }
}

function locked(path: Path, lock: PartialLock): NetconfError {
  const { message, details } = heldError('in-use', formatPath(path), holderOf(lock));
  return new NetconfError('in-use', message, { ...details, path, appTag: 'locked' });
}
