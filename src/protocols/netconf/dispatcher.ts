import { parseMessage, XmlError, type XmlElement } from '../../base/index.js';
import { readParameters } from '../../codec/index.js';
import { NetconfError, refusalsIn } from '../../data/index.js';
import { type Device, NoAnswer, type Request } from '../../device/index.js';
import type { OutgoingMessage } from '../transport/index.js';
import { REQUESTS } from './namespaces.js';
import { asMeant } from './operations/as-meant.js';
import { netconfOperation } from './operations/built-in.js';
import { answerInCharacter } from './personality/habits.js';
import { withRawBytes } from './personality/raw-bytes.js';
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
  const { device, personality, requests } = session.server;
  let rpc: XmlElement | undefined;
  let element: XmlElement | undefined;
  let invocation: XmlInvocation | undefined;
  const perform = async (operation: XmlElement): Promise<Reply | undefined> => {
    const invoked = (invocation = await invocationIn(operation, device));
    return session.onDevice.request(invoked, (request) => carryOut(invoked, request, session));
  };
  const report = (errors: readonly NetconfError[], severity: 'error' | 'warning'): Answer => {
    const { within = {}, prefixes } = personality.errors ?? {};
    const holder =
      element && Object.hasOwn(within, element.name) ? within[element.name] : undefined;
    const shape = { invocation, severity, prefixes, within: holder };
    return {
      message: errorMessage(rpc?.name === 'rpc' ? rpc : undefined, errors, device.schema, shape),
    };
  };
  try {
    try {
      rpc = await parse(bytes, session.server);
      element = operationElementOf(rpc);
    } finally {
      if (element?.namespace !== REQUESTS) requests.add(bytes, session.onDevice, element?.name);
    }
    session.count('inRpcs');
    const reply = await answerInCharacter(element, { session, perform });
    if (reply?.kind === 'warned') return report(reply.warnings, 'warning');
    const message = replyMessage(rpc, reply, device.schema);
    if (reply?.kind === 'ok') return { message, afterwards: reply.afterwards };
    const { rawBytes } = personality;
    return {
      message: rawBytes && reply?.kind === 'data' ? withRawBytes(message, rawBytes) : message,
    };
  } catch (error) {
    if (error instanceof NoAnswer) throw error;
    if (!element) session.count('inBadRpcs');
    session.count('outRpcErrors');
    return report(refusalsFor(error, session), 'error');
  }
}

async function invocationIn(element: XmlElement, { schema, heap }: Device): Promise<XmlInvocation> {
  if (isAction(element)) return heap.run(actionIn(element, schema));
  return { operation: rpcNamedBy(element, schema), element, at: [] };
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
  return (await own.run({ input, element, request, session, device })) ?? undefined;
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
