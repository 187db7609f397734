import { branchFromJson } from '../../../codec/json/json.js';
import type { Branch } from '../../../data/tree.js';
import type { DataSchema } from '../../../models/yang/schema.js';
import type { StateSupplier } from '../api.js';
import type { HostedPlugin } from '../hosted-plugin.js';
import { treeHolding } from '../views/holding.js';

/** A root that holds what `supply` gives. A failure is logged, and the node left out. */
export async function suppliedState(
  plugin: HostedPlugin,
  node: DataSchema,
  supply: StateSupplier,
  running: Branch,
): Promise<Branch | undefined> {
  const { sandbox, snapshots } = plugin;
  await plugin.follow(running);
  try {
    const json = await sandbox.call(() => supply(snapshots.viewOf(running)));
    if (json === undefined) return undefined;
    const content = { [`${node.module.name}:${node.name}`]: json };
    const slot = branchFromJson(node.parent, content, snapshots.scope.schema).slots[node.slot];
    return slot === undefined ? undefined : treeHolding(node, slot);
  } catch (thrown) {
    sandbox.report(`supplying ${node.name}`, thrown);
    return undefined;
  }
}
