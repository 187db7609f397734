import { isEmpty } from '../../data/is-empty.js';
import { branchFromJson, type JsonData } from '../../codec/json/json.js';
import { branchOf, withNodeAt } from '../../data/nodes.js';
import { overlay } from '../../data/overlay/overlay.js';
import type { Branch, Slot } from '../../data/tree.js';
import type { TransactionFacts } from '../datastore/events.js';
import { childNamed } from '../../models/yang/lookup.js';
import type { DataSchema } from '../../models/yang/schema.js';
import { STREAM } from '../events/notifier.js';
import type { Services } from '../../protocols/netconf/services.js';
import { counter32 } from '../../protocols/netconf/session/counters.js';
import { netconfState } from '../../protocols/netconf/state/netconf-state.js';
import { modulesState, yangLibrary } from './yang-library.js';

const OWN_STATE: readonly [module: string, name: string, state: (device: Services) => JsonData][] =
  [
    ['ietf-yang-library', 'yang-library', yangLibrary],
    ['ietf-yang-library', 'modules-state', modulesState],
    ['ietf-netconf-monitoring', 'netconf-state', netconfState],
    ['ietf-netconf-acm', 'nacm', denials],
    ['nc-notifications', 'netconf', streams],
    ['lockstep-transactions', 'transactions', transactions],
  ];

/** A configuration with the plug-ins' state and the server's own, as far as `wanted` asks. */
export async function operationalTree(
  configuration: Branch,
  device: Services,
  wanted: (node: DataSchema) => boolean = () => true,
): Promise<Branch> {
  const { schema } = device;
  const modelled = await device.plugins.state(configuration, wanted);
  const slots: (Slot | undefined)[] = [];
  for (const [module, name, state] of OWN_STATE) {
    const node = childNamed(schema.root, module, name);
    if (node?.kind !== 'container' || !wanted(node)) continue;
    const branch = branchFromJson(node, state(device), schema);
    if (!isEmpty(branch)) slots[node.slot] = branch;
  }
  return slots.length > 0 ? overlay(modelled, branchOf(schema.root, slots)) : modelled;
}

/** A saved reply to `<get>` describes the server that gave it too, which this one is not. */
export function withoutOwnState(root: Branch): Branch {
  const isOwn = (node: DataSchema): boolean =>
    OWN_STATE.some(([module, name]) => node.module.name === module && node.name === name);
  return root.schema.children
    .filter(isOwn)
    .reduce((rest, schema) => withNodeAt(rest, [{ schema }], undefined), root);
}

function denials({ counters }: Services): JsonData {
  return {
    'denied-operations': counter32(counters.deniedOperations),
    'denied-data-writes': counter32(counters.deniedDataWrites),
    'denied-notifications': counter32(counters.deniedNotifications),
  };
}

function streams({ notifier }: Services): JsonData {
  const stream = {
    name: STREAM,
    description: 'Every notification of this device',
    replaySupport: true,
    replayLogCreationTime: notifier.log.creationTime,
    replayLogAgedTime: notifier.log.agedTime,
  };
  return { streams: { stream: [stream] } };
}

function transactions({ datastores }: Services): JsonData {
  const { named, unnamed } = datastores.transactions;
  const common = ({ sessionId, state, target, user }: TransactionFacts) => ({
    'session-id': sessionId,
    ...{ state, target, user },
  });
  return {
    transaction: named.facts.map((facts) => ({
      id: facts.id,
      ...common(facts),
      'prepared-at': facts.preparedAt,
      'ended-at': facts.endedAt,
      'ended-by': facts.endedBy,
    })),
    'unnamed-transaction': unnamed.map(common),
  };
}
