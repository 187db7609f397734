import type { Branch, Notice } from '../../data/index.js';
import type {
  Participants,
  PreparedParticipants,
  Proposal,
} from '../datastore/commit/participants.js';
import { InputError, printable, type Log } from '../../base/index.js';
import type { DataSchema, OperationSchema, Schema } from '../../models/yang/index.js';
import type { Plugin } from './api.js';
import { HostedPlugin } from './hosted-plugin.js';
import { DEFAULT_PLUGIN_LIMITS, type PluginLimits } from './limits.js';
import { type OperationHandler, operationHandler } from './operation-handler.js';
import { pluginDevice } from './plugin-device.js';
import { DeviceState } from './state/device-state.js';
import { StateChanges, type StateListener } from './state/state-changes.js';
import { EVERYTHING, type Wanted } from './state/wanted.js';

export interface PluginHostOptions {
  readonly schema: Schema;
  readonly deviceName: string;
  /** The server's own plug-ins. They are asked first, and not watched for endless loops. */
  readonly builtIn?: readonly Plugin[];
  readonly plugins?: readonly Plugin[];
  /** The trees of the device's state files. */
  readonly state?: readonly Branch[];
  readonly notify: (notice: Notice) => void;
  readonly log: Log;
  readonly limits?: Partial<PluginLimits>;
}

/** The plug-ins of one device. Throws an `InputError` for one that does not fit the schema. */
export class PluginHost implements Participants {
  private readonly plugins: readonly HostedPlugin[];
  private readonly deviceState: DeviceState;
  private readonly changes = new StateChanges(
    () => this.plugins,
    (running, wanted) => this.state(running, wanted),
  );
  private readonly handlers = new Map<OperationSchema, OperationHandler>();

  constructor(options: PluginHostOptions) {
    const { schema, deviceName: name, builtIn = [], plugins = [], notify, log } = options;
    const announce = (node: DataSchema) => this.changes.announce(node);
    const device = pluginDevice({ name, schema, log, notify, announce });
    const limits = { ...DEFAULT_PLUGIN_LIMITS, ...options.limits };
    const surroundings = { schema, device, log, limits };
    this.plugins = [
      ...builtIn.map((plugin) => new HostedPlugin(plugin, true, surroundings)),
      ...plugins.map((plugin) => new HostedPlugin(plugin, false, surroundings)),
    ];
    this.deviceState = new DeviceState(this.plugins, options.state ?? []);
    for (const plugin of this.plugins) this.addHandlers(plugin);
  }

  /** `prepared` is only shown to the plug-ins; the caller goes on to `impose` it. */
  async start({ running, prepared }: { running: Branch; prepared?: Proposal }): Promise<void> {
    this.changes.running = running;
    await Promise.all(this.plugins.map((plugin) => plugin.start(running, prepared)));
  }

  async stop(): Promise<void> {
    this.changes.running = undefined;
    await Promise.all(this.plugins.map((plugin) => plugin.stop()));
  }

  async validate(proposal: Proposal): Promise<void> {
    for (const plugin of this.plugins) {
      if (plugin.isBuiltIn || !proposal.isAudit) await plugin.validate(proposal);
    }
  }

  prepare(proposal: Proposal): Promise<PreparedParticipants> {
    return this.prepareAll(proposal, true);
  }

  impose(proposal: Proposal): Promise<PreparedParticipants> {
    return this.prepareAll(proposal, false);
  }

  /** `running` with all the state over it that `wanted` asks for, and perhaps more. */
  state(running: Branch, wanted: Wanted = EVERYTHING): Promise<Branch> {
    return this.deviceState.over(running, wanted);
  }

  /** Calls `listener` with each node whose state a plug-in announces. Returns what ends that. */
  onStateChange(listener: StateListener): () => void {
    this.changes.listeners.add(listener);
    return () => this.changes.listeners.delete(listener);
  }

  handlerFor(operation: OperationSchema): OperationHandler | undefined {
    return this.handlers.get(operation);
  }

  private async prepareAll(proposal: Proposal, mayVeto: boolean): Promise<PreparedParticipants> {
    const prepared: PreparedParticipants[] = [];
    const abort = async (): Promise<void> => {
      await Promise.all(prepared.map((one) => one.abort()));
    };
    try {
      for (const plugin of this.plugins) {
        const one = await plugin.prepare(proposal, mayVeto);
        if (one) prepared.push(one);
      }
    } catch (refusal) {
      await abort();
      throw refusal;
    }
    return { abort, commit: () => this.commitAll(proposal.after, prepared) };
  }

  private async commitAll(after: Branch, prepared: readonly PreparedParticipants[]): Promise<void> {
    this.changes.running &&= after;
    const indexed = this.plugins.map((plugin) => plugin.follow(after));
    await Promise.all([...indexed, ...prepared.map((one) => one.commit())]);
  }

  private addHandlers(plugin: HostedPlugin): void {
    for (const { route, value: handle } of plugin.declared.rpcs) {
      const operation = route.target;
      if (this.handlers.has(operation)) {
        const clash = `plug-in ${plugin.watchdog.name}: ${operation.name} has a handler already`;
        throw new InputError(printable(`${clash}; leave one of the two out`));
      }
      const stateOf = (running: Branch) => this.state(running);
      this.handlers.set(operation, operationHandler(plugin, operation, handle, stateOf));
    }
  }
}
