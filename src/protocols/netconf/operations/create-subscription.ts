import { NetconfError } from '../../../data/refusal.js';
import { emptyRoot } from '../../../data/nodes.js';
import { invalidParameter, operationFailed } from '../../../device/datastore/refusals.js';
import { quoted } from '../../../base/text/printable.js';
import { runPaced } from '../../../base/work/work.js';
import { STREAM } from '../../../device/events/notifier.js';
import { Subscription } from '../events/subscription.js';
import type { Filter } from '../filters/filters.js';
import { NOTIFICATION } from '../namespaces.js';
import { badElement, type Input } from '../wire/input.js';
import type { Reply } from '../wire/reply.js';
import { type Call, operation } from './operation.js';

/** RFC 5277 2.1.1. */
export const createSubscription = operation(
  NOTIFICATION,
  'create-subscription',
  async (call): Promise<Reply> => {
    const { input, session, device } = call;
    if (device.notifier.isSubscribed(session.id)) {
      throw operationFailed('this session has a subscription already; open another session');
    }
    const { maxSubscriptionBytes: most } = device.limits;
    if (call.requestBytes > most) {
      throw new NetconfError('too-big', `the request is over ${most} bytes; use a shorter filter`);
    }
    const stream = input.optional('stream') ?? STREAM;
    if (stream !== STREAM) {
      throw invalidParameter(`there is no stream ${quoted(stream)}; the only one is ${STREAM}`);
    }
    const terms = { ...timesIn(input), filter: await filterIn(call) };
    const subscription = new Subscription(session, device, terms);
    return { kind: 'ok', afterwards: () => subscription.start() };
  },
  'notification',
);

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

async function filterIn({ input, device: { filters, schema } }: Call): Promise<Filter | undefined> {
  const element = input.content('filter');
  if (!element) return undefined;
  // Here an XPath expression is a test of the event, whatever its type (RFC 5277 3.6).
  const filter = filters.read(element, (select) => `/self::node()[boolean(${select})]`);
  // A mistake in it is reported now, and not at the first event.
  await runPaced(filter.apply(emptyRoot(schema), schema));
  return filter;
}
