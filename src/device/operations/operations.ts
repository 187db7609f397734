import { branchFromOwnJson } from '../../codec/index.js';
import { NetconfError, operationName, type Branch } from '../../data/index.js';
import type { OperationSchema, Schema } from '../../models/yang/index.js';
import type { Capabilities } from '../capabilities.js';
import type { HeapGuard } from '../datastore/heap-guard.js';
import type { Invocation } from '../device.js';
import type { PluginHost } from '../plugin/plugin-host.js';
import type { Operation, RequestScope } from './operation.js';
import { Parameters } from './parameters.js';

/** The RPCs and actions of a device: its own, and those of its plug-ins. */
export class Operations {
  private readonly builtIn: ReadonlyMap<string, Operation>;

  constructor(
    builtIn: readonly Operation[],
    private readonly plugins: PluginHost,
    readonly schema: Schema,
    readonly capabilities: Capabilities,
    private readonly heap: HeapGuard,
  ) {
    this.builtIn = new Map(builtIn.map((operation) => [operation.name, operation]));
  }

  /** The RPC `module:name`. Without a module, it is one of NETCONF's base operations. */
  named(name: string): Invocation {
    const wanted = name.includes(':') ? name : `ietf-netconf:${name}`;
    const operation = this.schema.root.operations.find((each) => operationName(each) === wanted);
    if (!operation) throw notSupported(`this device has no operation ${wanted}`);
    return { operation, at: [] };
  }

  requireOffered(operation: OperationSchema): void {
    const needs = this.builtInFor(operation)?.needs;
    if (needs) this.capabilities.require(needs);
  }

  explain(operation: OperationSchema, refusal: NetconfError): NetconfError {
    return this.builtInFor(operation)?.explain?.(refusal) ?? refusal;
  }

  async invoke(scope: RequestScope, content: Branch): Promise<Branch> {
    const { schema, capabilities, heap } = this;
    const { operation, at } = scope.invocation;
    const builtIn = this.builtInFor(operation);
    if (builtIn) {
      const input = new Parameters(operation, content);
      input.refuseForeign();
      const output = await builtIn.run({ ...scope, input, schema, capabilities, heap });
      return heap.run(branchFromOwnJson(operation.output, output ?? {}, schema));
    }
    const handler = this.plugins.handlerFor(operation);
    if (!handler) throw notSupported(`no plug-in handles ${operationName(operation)}`);
    const running = scope.workspace.shared.running.root;
    return handler({ input: content, at, user: scope.session.user, running });
  }

  private builtInFor(operation: OperationSchema): Operation | undefined {
    return operation.parent.kind === 'root'
      ? this.builtIn.get(operationName(operation))
      : undefined;
  }
}

function notSupported(message: string): NetconfError {
  return new NetconfError('operation-not-supported', message, { type: 'protocol' });
}
