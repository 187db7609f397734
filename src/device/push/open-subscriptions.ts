import type { Log } from '../../base/index.js';
import { containerOf, NetconfError, type Branch } from '../../data/index.js';
import { childNamed, type Schema } from '../../models/yang/index.js';
import type { AccessControl } from '../access/access-control.js';
import type { Capabilities } from '../capabilities.js';
import type { Notifier } from '../events/notifier.js';
import type { StandardEvents } from '../events/standard-events.js';
import type { Call } from '../operations/operation.js';
import type { PluginHost } from '../plugin/plugin-host.js';
import type { Reader } from '../read/reader.js';
import type { Selectors } from '../read/selectors.js';
import { Filters } from './filters.js';
import type { PushLimits } from './limits.js';
import { SN } from './refusals.js';
import type { Publisher } from './source.js';
import { Subscriptions } from './subscriptions.js';

export interface PushParts {
  readonly schema: Schema;
  readonly access: AccessControl;
  readonly capabilities: Capabilities;
  readonly notifier: Notifier;
  readonly events: StandardEvents;
  readonly plugins: PluginHost;
  readonly pushLimits: PushLimits;
  readonly log: Log;
}

/** Connects subscriptions to a device. Nothing runs until a client establishes one. */
export function openSubscriptions(
  parts: PushParts,
  reader: Reader,
  select: Selectors,
): Subscriptions {
  const { schema, access, notifier, events, plugins, pushLimits: limits, log } = parts;
  const publisherFor = ({ session, workspace, heap }: Call): Publisher => ({
    ...{ schema, limits, notifier },
    policy: () => access.policyFor(session.user, workspace.shared.running.root),
    committed: (name) =>
      workspace.named(name === 'intended' || name === 'operational' ? 'running' : name).root,
    async read(query, policy, stored) {
      const datastore = query.datastore === 'intended' ? 'running' : query.datastore;
      return (await reader.read({ ...query, datastore }, policy, () => stored)).root;
    },
    run: (work) => heap.run(work),
    onCommit: (listener) => events.onCommit(listener),
    onStateChange: (listener) => plugins.onStateChange(listener),
  });
  const filters = new Filters(schema, select, parts.capabilities.offers('xpath'));
  const subscriptions = new Subscriptions(filters, publisherFor, limits, log);
  events.onCommit(() => subscriptions.followFilters());
  return subscriptions;
}

/** `/subscriptions` is configuration in the model, but storing one would start nothing. */
export function refuseConfiguredSubscriptions(schema: Schema, before: Branch, after: Branch): void {
  const node = childNamed(schema.root, SN, 'subscriptions');
  if (node?.kind !== 'container' || node.module.features.includes('configured')) return;
  const configured = containerOf(after, node);
  if (!configured || configured === containerOf(before, node)) return;
  const message = 'subscriptions cannot be configured; use establish-subscription';
  throw new NetconfError('operation-not-supported', message, { path: [{ schema: node }] });
}
