import { NetconfError, type Branch, type Excuse } from '../../data/index.js';
import type { PreparedParticipants, Proposal } from '../datastore/commit/participants.js';
import { runPaced, type Log } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { HookContext, Plugin, PluginDevice } from './api.js';
import { type Declarations, declarationsOf } from './declarations.js';
import { definitionOf } from './definition-of.js';
import { DeliveryQueue } from './delivery-queue.js';
import { Snapshots } from './indexes/snapshots.js';
import type { PluginLimits } from './limits.js';
import { PluginWatchdog } from './plugin-watchdog.js';
import { TransactionView } from './transaction-view.js';
import { Vetoes } from './vetoes.js';
import { isShared } from './views/changed-nodes.js';

export interface Surroundings {
  readonly schema: Schema;
  readonly device: PluginDevice;
  readonly log: Log;
  readonly limits: PluginLimits;
}

/** One plug-in in one device: calls its hooks, each at its time. */
export class HostedPlugin {
  readonly declared: Declarations;
  readonly watchdog: PluginWatchdog;
  readonly snapshots: Snapshots;
  private readonly queue: DeliveryQueue;
  private isStarting = false;

  constructor(
    plugin: Plugin,
    readonly isBuiltIn: boolean,
    private readonly surroundings: Surroundings,
  ) {
    const { schema, device, log, limits } = surroundings;
    this.declared = declarationsOf(definitionOf(plugin, device), schema);
    const { definition, paths } = this.declared;
    this.watchdog = new PluginWatchdog(definition.name, log, limits.timeoutMs, isBuiltIn);
    this.snapshots = new Snapshots({ schema, paths }, this.declared, this.watchdog);
    this.queue = new DeliveryQueue(this.watchdog, limits);
  }

  async start(running: Branch, prepared: Proposal | undefined): Promise<void> {
    const { definition } = this.declared;
    this.isStarting = definition.start !== undefined;
    await this.follow(running);
    if (!definition.start) return;
    const view = prepared && this.viewOf(prepared);
    const startup = {
      device: this.surroundings.device,
      config: this.snapshots.viewOf(running),
      prepared: view?.transaction,
    };
    await this.queue.send('start', async () => {
      const start = () => this.watchdog.call((context) => definition.start?.(startup, context));
      await (view ? view.withWalks(start) : start());
      this.isStarting = false;
    });
  }

  async stop(): Promise<void> {
    const { definition } = this.declared;
    for (const what of this.queue.stop())
      this.watchdog.logFailure(what, 'not delivered before the stop');
    this.watchdog.abandon();
    if (!definition.stop) return;
    await this.watchdog
      .call((context) => definition.stop?.(context))
      .catch((thrown: unknown) => this.watchdog.logFailure('stop', thrown));
  }

  /** Never rejects. */
  follow(running: Branch): Promise<void> {
    return this.snapshots
      .follow(running)
      .catch((thrown: unknown) => this.watchdog.report('its indexes', thrown));
  }

  async validate(proposal: Proposal): Promise<void> {
    const { definition, rules } = this.declared;
    const { before, after } = proposal;
    const view = this.viewOf(proposal);
    const hasRules = rules.some(({ route }) => !isShared(route, before, after));
    if (hasRules) {
      await this.ask(
        'a rule',
        proposal,
        view,
        () => runPaced(this.watchdog.watch(view.checkRules())),
        proposal.excuse,
      );
    }
    if (!definition.validate || !(await view.isSubscribedTo())) return;
    this.requireStarted();
    await this.ask('validate', proposal, view, () =>
      this.watchdog.call((context) => definition.validate?.(view.transaction, context)),
    );
  }

  /** With `mayVeto`, a refusal is thrown once the plug-in has been told to abort. */
  async prepare(proposal: Proposal, mayVeto: boolean): Promise<PreparedParticipants | undefined> {
    const { definition } = this.declared;
    if (!definition.prepare && !definition.commit && !definition.abort) return undefined;
    const view = this.viewOf(proposal);
    if (!(await view.isSubscribedTo())) return undefined;
    if (mayVeto) this.requireKeepingUp();
    let staged: unknown;
    const onLate = (late: unknown): void => void this.deliver('abort', view, late);
    try {
      await this.ask('prepare', proposal, view, async () => {
        if (!definition.prepare || this.isStarting) return;
        const prepare = (context: HookContext): unknown =>
          definition.prepare?.(view.transaction, context);
        staged = await this.watchdog.call(prepare, onLate);
      });
    } catch (refusal) {
      if (mayVeto) {
        await this.deliver('abort', view, staged);
        throw refusal;
      }
      this.watchdog.logFailure('prepare of a change that cannot be refused', refusal);
    }
    return {
      commit: () => this.deliver('commit', view, staged),
      abort: () => this.deliver('abort', view, staged),
    };
  }

  newVetoes(excuse?: Excuse): Vetoes {
    return new Vetoes(
      this.watchdog,
      this.declared.paths,
      this.surroundings.limits.maxVetoes,
      excuse,
    );
  }

  private viewOf(proposal: Proposal): TransactionView {
    return new TransactionView(proposal, this.declared, this.snapshots, this.watchdog);
  }

  private ask(
    what: string,
    { before, after }: Proposal,
    view: TransactionView,
    phase: () => Promise<void>,
    excuse?: Excuse,
  ): Promise<void> {
    const vetoes = this.newVetoes(excuse);
    return vetoes.judge(what, async () => {
      await this.snapshots.ready(before, after);
      view.vetoes = vetoes;
      try {
        await view.withWalks(phase);
      } finally {
        view.vetoes = undefined;
      }
    });
  }

  private async deliver(
    outcome: 'commit' | 'abort',
    view: TransactionView,
    staged: unknown,
  ): Promise<void> {
    const { definition } = this.declared;
    const { transaction } = view;
    if (!definition[outcome]) return;
    await this.queue.send(`${outcome} of transaction ${transaction.id}`, () =>
      view.withWalks(() =>
        this.watchdog.call((context) => definition[outcome]?.(transaction, staged, context)),
      ),
    );
  }

  requireStarted(): void {
    if (this.isStarting) throw this.unavailable('has not managed to start');
  }

  private requireKeepingUp(): void {
    this.requireStarted();
    if (this.queue.length < this.surroundings.limits.maxBacklog) return;
    throw this.unavailable(`is ${this.queue.length} transactions behind`);
  }

  private unavailable(state: string): NetconfError {
    return new NetconfError(
      'resource-denied',
      `plug-in ${this.watchdog.name} ${state}; mend what the server's log reports, then try again`,
      { appTag: 'plugin-unavailable' },
    );
  }
}
