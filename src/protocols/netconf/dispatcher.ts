import { branchFromOwnJson } from '../../codec/json/json.js';
import { NetconfError, refusalsIn } from '../../data/refusal.js';
import { readParameters } from '../../codec/xml/read-parameters.js';
import { DeviceHalted } from '../../device/datastore/commit/device-store.js';
import type { OutgoingMessage } from '../transport/framing/message-channel.js';
import type { XmlElement } from '../../base/xml/element.js';
import { XmlError } from '../../base/xml/xml-error.js';
import { ConnectionDropped } from '../../device/faults.js';
import { asMeant } from './operations/as-meant.js';
import { builtInOperation, refuseForeignParameters } from './operations/built-in.js';
import { pathOfRequest, placedInRequest } from './request-path.js';
import type { Services } from './services.js';
import type { Session } from './session/session.js';
import { actionIn, type Invocation, isAction } from './wire/action.js';
import { Input } from './wire/input.js';
import { parseRequest } from './wire/parse-request.js';
import { errorMessage, type Reply, replyMessage } from './wire/reply.js';
import { operationElementOf, rpcNamedBy } from './wire/request.js';

export interface Answer {
  readonly message: OutgoingMessage;
  /** To be run once the message is on its way. */
  readonly afterwards?: () => void;
}

/** Answers one request. Throws only when there must be no answer. */
export async function answer(bytes: Buffer, session: Session, device: Services): Promise<Answer> {
  const { schema, access, datastores, faults } = device;
  let request: XmlElement | undefined;
  let invocation: Invocation | undefined;
  let isWellFormed = false;
  try {
    request = await parseRequest(bytes, device);
    const element = operationElementOf(request);
    isWellFormed = true;
    session.count('inRpcs');
    session.policy = access.policyFor(session.user, datastores.running.root);
    const invoked = isAction(element)
      ? await device.heap.run(actionIn(element, schema))
      : { operation: rpcNamedBy(element, schema), element, at: [] };
    invocation = invoked;
    const reply = await faults.around(invoked.operation.name, session.ended, () =>
      invoke(invoked, bytes.length, session, device),
    );
    const afterwards = reply?.kind === 'ok' ? reply.afterwards : undefined;
    return { message: replyMessage(request, reply, schema), afterwards };
  } catch (error) {
    if (error instanceof DeviceHalted || error instanceof ConnectionDropped) throw error;
    if (!isWellFormed) session.count('inBadRpcs');
    session.count('outRpcErrors');
    const place = invocation ? pathOfRequest(invocation.operation, invocation.at, schema) : [];
    const errors = refusalsFor(error, session, device)
      .slice(0, device.limits.maxErrorsPerReply)
      .map((refusal) => placedInRequest(refusal, place))
      .map((refusal) => session.policy?.discreet(refusal) ?? refusal);
    return { message: errorMessage(request?.name === 'rpc' ? request : undefined, errors, schema) };
  }
}

async function invoke(
  { operation, element, at }: Invocation,
  requestBytes: number,
  session: Session,
  device: Services,
): Promise<Reply | undefined> {
  const { schema, capabilities } = device;
  session.policy?.checkOperation(operation, at);
  const builtIn = builtInOperation(operation);
  if (builtIn) {
    if (builtIn.needs) capabilities.require(builtIn.needs);
    const input = await device.heap.run(
      Input.read(asMeant(element), operation, schema, capabilities),
    );
    refuseForeignParameters(operation, input);
    const reply = await builtIn.run({
      requestBytes,
      input,
      session,
      workspace: session.workspace,
      device,
      output: async (json) => ({
        kind: 'output',
        content: await device.heap.run(branchFromOwnJson(operation.output, json, schema)),
      }),
    });
    return reply ?? undefined;
  }
  const handler = device.plugins.handlerFor(operation);
  if (!handler) {
    const message = `no plug-in handles ${operation.module.name}:${operation.name}`;
    throw new NetconfError('operation-not-supported', message, { type: 'protocol' });
  }
  const input = await device.heap.run(readParameters(element, operation.input, schema));
  const running = device.datastores.running.root;
  return { kind: 'output', content: await handler({ input, at, user: session.user, running }) };
}

function refusalsFor(
  thrown: unknown,
  session: Session,
  { log }: Services,
): readonly NetconfError[] {
  const refusals = refusalsIn(thrown);
  if (refusals) return refusals;
  if (thrown instanceof XmlError) {
    // RFC 6241 appendix A: malformed-message must not be sent to a base 1.0 client.
    const malformed = session.agreement.base === '1.1' ? 'malformed-message' : 'operation-failed';
    const place = thrown.line === undefined ? '' : `line ${thrown.line}: `;
    const tag = thrown.reason === 'too-big' ? 'too-big' : malformed;
    return [new NetconfError(tag, place + thrown.message, { type: 'rpc' })];
  }
  const stack = thrown instanceof Error ? thrown.stack : String(thrown);
  log.error('a request failed inside the server', { session: session.id, stack });
  return [
    new NetconfError('operation-failed', "an internal error; the server's log has the cause"),
  ];
}
