import { NetconfError } from '../../data/refusal.js';
import { DeviceHalted } from '../../device/datastore/commit/device-store.js';
import {
  FramingError,
  type MessageChannel,
  type Peer,
} from '../transport/framing/message-channel.js';
import { messageOf } from '../../base/util/message-of.js';
import { answer } from './dispatcher.js';
import type { Services } from './services.js';
import { exchangeHellos, NoHello } from './session/hello.js';
import { Session } from './session/session.js';
import { errorMessage } from './wire/reply.js';

/** The whole life of a session: hellos, requests in order, and giving up what it held. */
export async function serveSession(
  id: number,
  channel: MessageChannel,
  peer: Peer,
  device: Services,
): Promise<void> {
  const session = await greet(id, channel, peer, device);
  if (session) {
    void channel.closed.then(() => session.finish({ reason: 'dropped' }));
    await device.sessions.during(session, () => attend(session, device));
  }
  await channel.close();
}

async function greet(id: number, channel: MessageChannel, peer: Peer, device: Services) {
  const { capabilities, counters, xmlLimits, limits } = device;
  counters.inSessions += 1;
  try {
    const terms = {
      sessionId: id,
      capabilities,
      xmlLimits,
      timeoutMs: limits.helloTimeoutMs,
      maxBytes: limits.maxHelloBytes,
    };
    return new Session(id, peer, channel, await exchangeHellos(channel, terms), device);
  } catch (error) {
    counters.inBadHellos += 1;
    device.log.warn(`closing the session: ${messageOf(error)}`, { session: id, ...peer });
    const reason = error instanceof NoHello ? error.reason : 'bad-hello';
    // RFC 6470 has reasons for the hellos that the server gives up on.
    if (reason !== 'dropped') device.events.sessionEnded({ id, ...peer }, { reason });
    return undefined;
  }
}

async function attend(session: Session, device: Services): Promise<void> {
  const { log, events, counters } = device;
  const { id, user, address } = session;
  log.info('session started', { session: id, user, address });
  events.sessionStarted(session);
  try {
    while (await answerNext(session, device));
    session.finish({ reason: 'dropped' });
  } catch (error) {
    log.warn(`closing the session: ${messageOf(error)}`, { session: id });
    if (error instanceof FramingError) giveUpOnFraming(error, session, device);
    else session.cutOff({ reason: 'other' });
  }
  try {
    await session.workspace.close();
  } catch (error) {
    if (!(error instanceof DeviceHalted)) throw error;
  }
  const ending = session.ending ?? { reason: 'other' };
  if (ending.reason !== 'closed' && ending.reason !== 'killed') counters.droppedSessions += 1;
  log.info('session ended', { session: id, reason: ending.reason });
  events.sessionEnded(session, ending);
}

/** False when there will be no more requests. */
async function answerNext(session: Session, device: Services): Promise<boolean> {
  const request = await nextRequest(session, device);
  if (!request || session.ending) return false;
  const { message, afterwards } = await answer(request, session, device);
  await session.channel.send(message);
  afterwards?.();
  return !session.ended.aborted;
}

/**
 * An open transaction that sits idle ends with its session. Aborting it alone would turn the
 * client's next edit into a plain write.
 */
async function nextRequest(session: Session, { limits, log }: Services) {
  if (session.workspace.transaction?.state !== 'open') return session.channel.receive();
  const timer = setTimeout(() => {
    log.warn('closing the session: its transaction has been idle too long', {
      session: session.id,
    });
    session.cutOff({ reason: 'timeout' });
  }, limits.transactionIdleMs);
  try {
    return await session.channel.receive();
  } finally {
    clearTimeout(timer);
  }
}

/** The stream cannot be followed any more, but a client past a limit is told which. */
function giveUpOnFraming({ reason, message }: FramingError, session: Session, device: Services) {
  if (reason !== 'malformed') {
    const tag = reason === 'too-big' ? 'too-big' : 'resource-denied';
    const refusal = new NetconfError(tag, message, { type: 'rpc' });
    void session.channel.send(errorMessage(undefined, [refusal], device.schema));
  }
  session.finish({ reason: 'other' });
}
