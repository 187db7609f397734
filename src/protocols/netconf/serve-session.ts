import { messageOf } from '../../base/index.js';
import { NetconfError } from '../../data/index.js';
import { FramingError, type MessageChannel, type Peer } from '../transport/index.js';
import { answer } from './dispatcher.js';
import { exchangeHellos, NoHello } from './session/hello.js';
import { NetconfSession, type ServerContext } from './session/session.js';
import { errorMessage } from './wire/reply.js';

/** The whole life of a session: hellos, requests in order, and giving up what it held. */
export async function serveSession(
  channel: MessageChannel,
  peer: Peer,
  server: ServerContext,
): Promise<void> {
  const session = await greet(channel, peer, server);
  if (session) {
    void channel.closed.then(() => session.onDevice.close({ reason: 'dropped' }));
    server.sessions.add(session);
    await attend(session).finally(() => server.sessions.delete(session));
  }
  await channel.close();
}

async function greet(channel: MessageChannel, peer: Peer, server: ServerContext) {
  const { device, counters } = server;
  const id = device.reserveSessionId();
  counters.inSessions += 1;
  try {
    return new NetconfSession(
      id,
      peer,
      channel,
      await exchangeHellos(channel, { sessionId: id, user: peer.user }, server),
      server,
    );
  } catch (error) {
    counters.inBadHellos += 1;
    device.log.warn(`closing the session: ${messageOf(error)}`, { session: id, ...peer });
    const reason = error instanceof NoHello ? error.reason : 'bad-hello';
    // RFC 6470 has reasons for the hellos that the server gives up on.
    if (reason !== 'dropped') device.abandonSessionId(id, peer, { reason });
    return undefined;
  }
}

async function attend(session: NetconfSession): Promise<void> {
  const { onDevice, server } = session;
  const { id, user, address } = onDevice;
  const { log } = server.device;
  log.info('session started', { session: id, user, address });
  try {
    while (await answerNext(session));
  } catch (error) {
    if (error instanceof FramingError) giveUpOnFraming(error, session);
    else session.giveUp(error);
  }
  await onDevice.close({ reason: 'dropped' });
  const reason = onDevice.ending?.reason;
  if (reason !== 'closed' && reason !== 'killed') server.counters.droppedSessions += 1;
  log.info('session ended', { session: id, reason });
}

/** False when there will be no more requests. */
async function answerNext(session: NetconfSession): Promise<boolean> {
  const { channel, onDevice, receiver } = session;
  const request = await channel.receive();
  if (!request || onDevice.ending) return false;
  receiver.requestArrived(request.length);
  const { message, afterwards } = await answer(request, session);
  const sending = channel.send(message);
  receiver.replyQueued();
  await sending;
  afterwards?.();
  return !onDevice.ended.aborted;
}

/** No further message can be found in the stream, but a client past a limit is told which. */
function giveUpOnFraming({ reason, message }: FramingError, session: NetconfSession): void {
  const { channel, onDevice, server } = session;
  server.device.log.warn(`closing the session: ${message}`, { session: onDevice.id });
  if (reason !== 'malformed') {
    const tag = reason === 'too-big' ? 'too-big' : 'resource-denied';
    const refusal = new NetconfError(tag, message, { type: 'rpc' });
    void channel.send(errorMessage(undefined, [refusal], server.device.schema));
  }
  void onDevice.close({ reason: 'other' });
}
