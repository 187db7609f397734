import type { Proposal } from '../datastore/commit/participants.js';
import { runPaced, type Paced } from '../../base/index.js';
import type { Change, Transaction, VetoDetails } from './api.js';
import type { Declarations } from './declarations.js';
import type { Snapshots } from './indexes/snapshots.js';
import { requireSynchronous, type PluginWatchdog } from './plugin-watchdog.js';
import type { Route } from './schema-paths.js';
import type { Vetoes } from './vetoes.js';
import {
  type BranchNode,
  differs,
  isShared,
  type NodeChange,
  ROWS_PER_YIELD,
  stepsOf,
  unsharedNodes,
} from './views/changed-nodes.js';
import type { ConfigView } from './views/config-view.js';
import { differences } from './views/differences.js';
import { touches } from './views/touches.js';

/** A proposal as one plug-in sees it. */
export class TransactionView {
  readonly transaction: Transaction;
  /** Set while the plug-in may veto. */
  vetoes: Vetoes | undefined;
  private readonly roots: { readonly before: ConfigView; readonly after: ConfigView };
  /** The calls of `each` by the hook that is running. */
  private walks: Promise<void>[] | undefined;

  constructor(
    private readonly proposal: Proposal,
    private readonly declared: Declarations,
    snapshots: Snapshots,
    private readonly watchdog: PluginWatchdog,
  ) {
    const { id, user, before, after } = proposal;
    this.roots = { before: snapshots.viewOf(before), after: snapshots.viewOf(after) };
    this.transaction = {
      id,
      user,
      before: this.roots.before,
      after: this.roots.after,
      changes: (path) => this.changes(path),
      each: (path, visit) => this.walk(path, visit),
      diff: () => differences(declared.subscriptions, this.roots),
      veto: (message, details) => this.veto(message, details),
    };
  }

  isSubscribedTo(): Promise<boolean> {
    return runPaced(touches(this.declared.subscriptions, this.roots));
  }

  /** A hook that forgets to await `each` must lose neither its vetoes nor its failure. */
  async withWalks(hook: () => Promise<unknown>): Promise<void> {
    const walks: Promise<void>[] = [];
    this.walks = walks;
    try {
      await hook();
      await Promise.all(walks);
    } finally {
      if (this.walks === walks) this.walks = undefined;
    }
  }

  *checkRules(): Paced<void> {
    for (const { route, value: rules } of this.declared.rules) {
      if (isShared(route, this.proposal.before, this.proposal.after)) continue;
      yield* this.visitAll(route, (change) => {
        for (const rule of rules) requireSynchronous(rule.check(change, this.transaction));
      });
    }
  }

  private walk(path: string, visit: (change: Change) => unknown): Promise<void> {
    const route = this.changedRouteTo(path);
    if (!route) return Promise.resolve();
    const walk = this.watchdog.untimed(this.visitAll(route, visit));
    if (this.walks) {
      this.walks.push(walk);
      walk.catch(() => undefined);
    }
    return walk;
  }

  private veto(message: string, details: VetoDetails | undefined): void {
    if (this.vetoes) this.vetoes.add(message, details);
    else this.watchdog.logFailure('a veto that came too late to count', message);
  }

  /** Undefined if the path is not served, or the transaction leaves it alone. */
  private changedRouteTo(path: string): Route<BranchNode> | undefined {
    const route = this.declared.paths.route(path, ['list', 'container']);
    return route && !isShared(route, this.proposal.before, this.proposal.after) ? route : undefined;
  }

  private changes(path: string): Iterable<Change> {
    const route = this.changedRouteTo(path);
    return onlyDiffering(route ? unsharedNodes(stepsOf(route), this.roots) : []);
  }

  private *visitAll(route: Route<BranchNode>, visit: (change: Change) => unknown): Paced<void> {
    let rows = 0;
    for (const change of unsharedNodes(stepsOf(route), this.roots)) {
      if (this.vetoes?.areEnough) return;
      if (differs(change)) requireSynchronous(visit(change));
      if (++rows % ROWS_PER_YIELD === 0) yield;
    }
  }
}

function* onlyDiffering(changes: Iterable<NodeChange>): Iterable<Change> {
  for (const change of changes) if (differs(change)) yield change;
}
