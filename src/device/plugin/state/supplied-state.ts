import { branchFromJson } from '../../../codec/index.js';
import type { Branch } from '../../../data/index.js';
import type { DataSchema, LeafSchema } from '../../../models/yang/index.js';
import type { Awaitable, Config, StateRequest, StateSupplier } from '../api.js';
import type { HostedPlugin } from '../hosted-plugin.js';
import { treeHolding } from '../views/holding.js';
import { typedValue } from '../views/typed-value.js';
import type { Wanted } from './wanted.js';

export interface Read {
  readonly running: Branch;
  readonly wanted: Wanted;
}

/** What `use` makes of a supplier's answer for one read. A failure is logged, and gives nothing. */
export async function askSupplier<Answer, Result>(
  plugin: HostedPlugin,
  node: DataSchema,
  supply: (config: Config, request: StateRequest) => Awaitable<Answer>,
  { running, wanted }: Read,
  use: (answer: Answer) => Result,
): Promise<Result | undefined> {
  const { watchdog, snapshots } = plugin;
  await plugin.follow(running);
  const keys =
    node.kind === 'list'
      ? wanted
          .keysOf?.(node, snapshots.scope.schema)
          ?.map((entry) => entry.map((key, at) => typedValue(node.keys[at] as LeafSchema, key)))
      : undefined;
  try {
    const config = snapshots.viewOf(running);
    return use(await watchdog.call(({ signal }) => supply(config, { signal, keys })));
  } catch (thrown) {
    watchdog.report(`supplying ${node.name}`, thrown);
    return undefined;
  }
}

/** A root that holds what `supply` gives. */
export function suppliedState(
  plugin: HostedPlugin,
  node: DataSchema,
  supply: StateSupplier,
  read: Read,
): Promise<Branch | undefined> {
  return askSupplier(plugin, node, supply, read, (json) => {
    const { schema } = plugin.snapshots.scope;
    const content = { [`${node.module.name}:${node.name}`]: json };
    const slot = branchFromJson(node.parent, content, schema).slots[node.slot];
    return slot === undefined ? undefined : treeHolding(node, slot);
  });
}
