import {
  formatPath,
  NetconfError,
  readsOutside,
  validateParameters,
  type Branch,
  type Path,
} from '../../data/index.js';
import { branchFromJson } from '../../codec/index.js';
import type { OperationSchema } from '../../models/yang/index.js';
import type { Call, JsonObject, RpcHandler } from './api.js';
import type { HostedPlugin } from './hosted-plugin.js';
import { conditionsIn } from './views/conditions.js';
import { NodeView } from './views/node-view.js';

export interface Invocation {
  readonly input: Branch;
  /** The node that an action is invoked on; empty for an RPC. */
  readonly at: Path;
  readonly user: string;
  readonly running: Branch;
}

/** Checks the input, and resolves with the checked output. Rejects with NETCONF errors. */
export type OperationHandler = (invocation: Invocation) => Promise<Branch>;

export function operationHandler(
  plugin: HostedPlugin,
  operation: OperationSchema,
  handle: RpcHandler,
  stateOf: (running: Branch) => Promise<Branch>,
): OperationHandler {
  const { watchdog, snapshots } = plugin;
  const { schema } = snapshots.scope;
  // Constraints and targets may be in state (RFC 7950 6.4.1), which is gathered only if need be.
  const rootFor = (parameters: Branch, running: Branch) =>
    readsOutside(parameters.schema) ? stateOf(running) : running;
  const targetIn = async (running: Branch, at: Path) =>
    snapshots.viewOf(running).descend(at) ??
    snapshots.viewOf(await stateOf(running)).descend(at) ??
    refuseMissing(at);
  return async ({ input, at, user, running }) => {
    plugin.requireStarted();
    await plugin.follow(running);
    const target = at.length > 0 ? await targetIn(running, at) : undefined;
    const root = await rootFor(input, running);
    validateParameters(input, { schema, root, at });
    const vetoes = plugin.newVetoes();
    const scope = { ...snapshots.scope, conditions: conditionsIn(root, schema, target) };
    const call: Call = {
      input: new NodeView(scope, input, undefined),
      target,
      config: snapshots.viewOf(running),
      user,
      veto: (message, details) => vetoes.add(message, details),
    };
    const json = await vetoes.judge(operation.name, () =>
      watchdog.call((context) => handle(call, context)),
    );
    try {
      const output = branchFromJson(operation.output, (json ?? {}) as JsonObject, schema);
      validateParameters(output, { schema, root: await rootFor(output, running), at });
      return output;
    } catch (thrown) {
      throw watchdog.refusal(`the output of ${operation.name}`, thrown);
    }
  };
}

function refuseMissing(at: Path): never {
  const message = `${formatPath(at)} does not exist; invoke the action on a node that does`;
  throw new NetconfError('data-missing', message, { path: at });
}
