import { quoted } from '../../../base/index.js';
import {
  badElement,
  invalidParameter,
  operationFailed,
  STREAM,
  type Subscription,
} from '../../../device/index.js';
import { NOTIFICATION } from '../namespaces.js';
import { mixedSubscriptions } from '../session/receiver.js';
import type { NetconfSession } from '../session/session.js';
import { readFilter } from '../wire/filter.js';
import type { Input } from '../wire/input.js';
import type { Reply } from '../wire/reply.js';
import { operation } from './operation.js';

/** RFC 5277 2.1.1. */
export const createSubscription = operation(
  NOTIFICATION,
  'create-subscription',
  async ({ input, session, device }): Promise<Reply> => {
    if (session.receiver.hasCreatedSubscription) {
      throw operationFailed('this session has a subscription already; open another session');
    }
    if (device.hasEstablished(session.onDevice)) throw mixedSubscriptions();
    session.receiver.requireSmallRequest();
    const stream = input.optional('stream') ?? STREAM;
    if (stream !== STREAM) {
      throw invalidParameter(`there is no stream ${quoted(stream)}; the only one is ${STREAM}`);
    }
    const [times, element] = [timesIn(input), input.content('filter')];
    const filter = element && readFilter(element, device.select, 'xpathTest');
    const subscription = await session.onDevice.subscribe({ ...times, filter });
    session.receiver.hasCreatedSubscription = true;
    return { kind: 'ok', afterwards: () => void forward(subscription, session) };
  },
  'notification',
);

async function forward(subscription: Subscription, session: NetconfSession): Promise<void> {
  try {
    for await (const notification of subscription) {
      // A client may subscribe again as soon as it has this one.
      if (notification.isLast) session.receiver.hasCreatedSubscription = false;
      await session.receiver.send(notification);
    }
  } catch (error) {
    session.giveUp(error);
  }
}

function timesIn(input: Input) {
  const [startTime, stopTime] = ['startTime', 'stopTime'].map((name) => {
    const text = input.optional(name);
    if (text === undefined) return undefined;
    const time = Date.parse(text);
    if (Number.isNaN(time)) throw badElement('bad-element', name, `${quoted(text)} is not a time`);
    return time;
  });
  if (startTime === undefined) {
    if (stopTime === undefined) return { startTime, stopTime };
    throw badElement('missing-element', 'startTime', 'a stopTime needs a startTime');
  }
  if (startTime > Date.now())
    throw badElement('bad-element', 'startTime', 'startTime is in the future');
  if (stopTime !== undefined && stopTime < startTime) {
    throw badElement('bad-element', 'stopTime', 'stopTime is before startTime');
  }
  return { startTime, stopTime };
}
