import { branchFromJson, type JsonData } from '../../codec/index.js';
import {
  branchOf,
  isEmpty,
  overlay,
  withNodeAt,
  type Branch,
  type Slot,
} from '../../data/index.js';
import { childNamed, type ContainerSchema, type Schema } from '../../models/yang/index.js';
import type { PluginHost } from '../plugin/plugin-host.js';
import { EVERYTHING, type Wanted } from '../plugin/state/wanted.js';
import { withMirroredState } from './mirrored-state.js';

/** The state of a device: what its plug-ins supply, and what describes the server itself. */
export class OperationalState {
  private readonly own = new Array<readonly [ContainerSchema, (serverUrl?: string) => JsonData]>();

  constructor(
    private readonly schema: Schema,
    private readonly plugins: PluginHost,
  ) {}

  /** Does nothing if the models have no such top-level container. Several may add to one. */
  add(module: string, container: string, state: (serverUrl?: string) => JsonData): void {
    const node = childNamed(this.schema.root, module, container);
    if (node?.kind === 'container') this.own.push([node, state]);
  }

  /** `configuration` with the state over it, as far as `wanted` asks. */
  async over(
    configuration: Branch,
    wanted: Wanted = EVERYTHING,
    serverUrl?: string,
  ): Promise<Branch> {
    const { schema } = this;
    const supplied = await this.plugins.state(configuration, wanted);
    const modelled = withMirroredState(supplied, schema, wanted);
    const slots: (Slot | undefined)[] = [];
    for (const [node, state] of this.own) {
      if (!wanted(node)) continue;
      const branch = branchFromJson(node, state(serverUrl), schema);
      const earlier = slots[node.slot] as Branch | undefined;
      if (!isEmpty(branch)) slots[node.slot] = earlier ? overlay(earlier, branch) : branch;
    }
    return slots.length > 0 ? overlay(modelled, branchOf(schema.root, slots)) : modelled;
  }
}

const DESCRIBE_THE_SERVER = new Set([
  'ietf-yang-library',
  'ietf-netconf-monitoring',
  'ietf-restconf-monitoring',
  'ietf-netconf-acm',
  'ietf-subscribed-notifications',
  'nc-notifications',
  'lockstep-transactions',
]);

/** A saved reply to `<get>` also describes the server that gave it, which is not this one. */
export function withoutOwnState(root: Branch): Branch {
  return root.schema.children
    .filter(({ module }) => DESCRIBE_THE_SERVER.has(module.name))
    .reduce((rest, schema) => withNodeAt(rest, [{ schema }], undefined), root);
}
