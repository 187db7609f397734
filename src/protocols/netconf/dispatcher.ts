import type { XmlElement } from '../../base/xml/element.js';
import { parseMessage } from '../../base/xml/parse-xml.js';
import { XmlError } from '../../base/xml/xml-error.js';
import { readParameters } from '../../codec/xml/read-parameters.js';
import { NetconfError, refusalsIn } from '../../data/refusal.js';
import { NoAnswer, type Request } from '../../device/index.js';
import type { OutgoingMessage } from '../transport/framing/message-channel.js';
import { asMeant } from './operations/as-meant.js';
import { netconfOperation } from './operations/built-in.js';
import type { NetconfSession, ServerContext } from './session/session.js';
import { actionIn, isAction, type XmlInvocation } from './wire/action.js';
import { Input } from './wire/input.js';
import { errorMessage, type Reply, replyMessage } from './wire/reply.js';
import { operationElementOf, rpcNamedBy } from './wire/request.js';

export interface Answer {
  readonly message: OutgoingMessage;
  /** To be run once the message is on its way. */
  readonly afterwards?: () => void;
}

const LARGEST_SMALL_MESSAGE = 64 * 1024;
/** A huge value is copied several times on its way to the store, each time without a pause. */
const BYTES_PER_TEXT_BYTE = 6;

/** Answers one request. Throws only when there must be no answer. */
export async function answer(bytes: Buffer, session: NetconfSession): Promise<Answer> {
  const { schema, heap } = session.server.device;
  let rpc: XmlElement | undefined;
  let invocation: XmlInvocation | undefined;
  let isWellFormed = false;
  try {
    rpc = await parse(bytes, session.server);
    const element = operationElementOf(rpc);
    isWellFormed = true;
    session.count('inRpcs');
    const invoked = isAction(element)
      ? await heap.run(actionIn(element, schema))
      : { operation: rpcNamedBy(element, schema), element, at: [] };
    invocation = invoked;
    const reply = await session.onDevice.request(invoked, (request) =>
      carryOut(invoked, request, session, bytes.length),
    );
    const afterwards = reply?.kind === 'ok' ? reply.afterwards : undefined;
    return { message: replyMessage(rpc, reply, schema), afterwards };
  } catch (error) {
    if (error instanceof NoAnswer) throw error;
    if (!isWellFormed) session.count('inBadRpcs');
    session.count('outRpcErrors');
    const errors = refusalsFor(error, session);
    return {
      message: errorMessage(rpc?.name === 'rpc' ? rpc : undefined, errors, schema, invocation),
    };
  }
}

/** The root element of a request, if there is the memory to go on with it. */
function parse(bytes: Buffer, { device: { heap }, xmlLimits }: ServerContext): Promise<XmlElement> {
  const admit = (largeTextBytes: number): void => {
    if (bytes.length <= LARGEST_SMALL_MESSAGE) return;
    heap.require('large', BYTES_PER_TEXT_BYTE * largeTextBytes);
  };
  return heap.run(parseMessage(bytes, xmlLimits, admit));
}

async function carryOut(
  { operation, element }: XmlInvocation,
  request: Request,
  session: NetconfSession,
  requestBytes: number,
): Promise<Reply | undefined> {
  const { device } = session.server;
  const { schema, capabilities, heap } = device;
  const own = netconfOperation(operation);
  if (!own) {
    const input = await heap.run(readParameters(element, operation.input, schema));
    return { kind: 'output', content: await request.invoke(input) };
  }
  if (own.needs) capabilities.require(own.needs);
  const input = await heap.run(Input.read(asMeant(element), operation, schema, capabilities));
  input.refuseForeign();
  return (await own.run({ input, request, session, device, requestBytes })) ?? undefined;
}

function refusalsFor(thrown: unknown, session: NetconfSession): readonly NetconfError[] {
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
  const fields = { session: session.onDevice.id, stack };
  session.server.device.log.error('a request failed inside the server', fields);
  return [
    new NetconfError('operation-failed', "an internal error; the server's log has the cause"),
  ];
}
