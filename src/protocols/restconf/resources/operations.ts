// RPCs and actions (RFC 8040 3.6).
import { quoted, suggestion } from '../../../base/index.js';
import { percentDecoded } from '../../../codec/index.js';
import { branchOf, buildBranch, isEmpty, operationName, type Branch } from '../../../data/index.js';
import type { Device, Invocation } from '../../../device/index.js';
import type { OperationSchema } from '../../../models/yang/index.js';
import { onlyChild, wrapperIn } from '../http/body.js';
import { documentAnswer } from '../http/documents.js';
import { badRequest, notFound, RestconfError } from '../http/restconf-error.js';
import { treeAnswer } from '../http/tree-answer.js';
import { type Answer, type Call, type Resource, RESTCONF, ROOT } from '../resource.js';

/** RPCs that need a session which lasts, or whose work RESTCONF's own resources do. */
const NETCONF_ONLY = new RegExp(
  `^(${[
    'ietf-netconf:(get|get-config|edit-config|copy-config|delete-config|validate|lock|unlock|close-session)$',
    'ietf-netconf-monitoring:get-schema$',
    'ietf-netconf-(nmda|partial-lock|private-candidate):',
    '(notifications|ietf-subscribed-notifications|ietf-yang-push|tailf-netconf-transactions):',
  ].join('|')})`,
);

export const OPERATION_LIST: Resource = {
  GET({ device, parameters, encoding }) {
    parameters.allow();
    const children = device.schema.root.operations
      .filter((operation) => !NETCONF_ONLY.test(operationName(operation)))
      .filter(({ module }) => device.capabilities.implements(module))
      .map(({ module, name }) => ({ module, name }));
    return documentAnswer(200, { module: RESTCONF, name: 'operations', children }, encoding());
  },
};

/** The end of the request's session would undo the commit at once (RFC 6241 8.4.1). */
function refuseFleetingCommit(operation: OperationSchema, input: Branch): void {
  const has = (name: string) =>
    operation.input.children.some(
      (node) => node.name === name && input.slots[node.slot] !== undefined,
    );
  if (operationName(operation) === 'ietf-netconf:commit' && has('confirmed') && !has('persist')) {
    throw badRequest(
      'a confirmed commit needs persist here, or it would be undone as this request ends',
    );
  }
}

async function invoke(invocation: Invocation, call: Call): Promise<Answer> {
  const { device, session, parameters } = call;
  const { module, input, output } = invocation.operation;
  parameters.allow();
  const encoding = output.children.length > 0 ? call.encoding() : 'json';
  const top = (await call.body())?.top;
  const given = top && wrapperIn(top, module, 'input');
  if (top && !given && [...top.children()].length > 0) {
    const found = onlyChild(top)?.name;
    throw badRequest(
      `put the parameters inside ${module.name}:input${found ? `, not ${quoted(found)}` : ''}`,
    );
  }
  const result = await session.request(invocation, async (request) => {
    const document = given?.contentFor(input, device.schema);
    const values = document
      ? await device.heap.run(buildBranch(document, input, { purpose: 'parameters' }))
      : branchOf(input, []);
    refuseFleetingCommit(invocation.operation, values);
    return request.invoke(values);
  });
  if (isEmpty(result)) return { status: 204 };
  return treeAnswer(result, device.schema, encoding, { wrapper: { module, name: 'output' } });
}

export function operationResource(invocation: Invocation): Resource {
  return { POST: (call) => invoke(invocation, call) };
}

export function rpcResource([segment = '']: readonly string[], { schema }: Device): Resource {
  const [name, { operations }] = [percentDecoded(segment), schema.root];
  const operation = operations.find((each) => operationName(each) === name);
  if (!operation) {
    const namesake = operations.find((each) => each.name === name);
    const remedy = namesake
      ? `; write it as ${operationName(namesake)}`
      : suggestion(name, operations.map(operationName)) ||
        `; ${ROOT}/operations lists them, and an action is under its node in ${ROOT}/data`;
    throw notFound(`there is no RPC ${quoted(name)}${remedy}`);
  }
  if (!NETCONF_ONLY.test(name)) return operationResource({ operation, at: [] });
  throw new RestconfError(501, 'operation-not-supported', `${name} is served over NETCONF only`);
}
