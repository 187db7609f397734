// Event streams, as server-sent events (RFC 8040 6).
import { quoted } from '../../../base/index.js';
import { writeData, writeJson } from '../../../codec/index.js';
import {
  type Device,
  type Notification,
  STREAM,
  type Subscription,
} from '../../../device/index.js';
import type { Schema } from '../../../models/yang/index.js';
import { type Encoding, qualityOf } from '../http/media-types.js';
import type { Parameters } from '../http/parameters.js';
import { badRequest, notFound, RestconfError } from '../http/restconf-error.js';
import type { Answer, Call, Resource } from '../resource.js';
import { NOTIFICATION_NAMESPACE } from '../../../data/index.js';

const EVENT_STREAM = 'text/event-stream';
const DATE_AND_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;

function timeIn(parameters: Parameters, name: string): number | undefined {
  const text = parameters.get(name);
  if (text === undefined) return undefined;
  const time = DATE_AND_TIME.test(text) ? Date.parse(text) : NaN;
  if (Number.isNaN(time))
    throw badRequest(`${name} cannot be ${quoted(text)}; write it as 2026-01-31T12:00:00Z`);
  return time;
}

/** RFC 8040 4.8.7 and 4.8.8. */
function timesIn(parameters: Parameters) {
  const [startTime, stopTime] = [timeIn(parameters, 'start-time'), timeIn(parameters, 'stop-time')];
  if (startTime !== undefined && startTime > Date.now())
    throw badRequest('start-time is in the future');
  if (stopTime !== undefined && stopTime < (startTime ?? Infinity))
    throw badRequest('stop-time needs an earlier start-time');
  return { startTime, stopTime };
}

/** RFC 8040 6.4. */
function textOf({ time, document }: Notification, schema: Schema, encoding: Encoding): string {
  const eventTime = new Date(time).toISOString();
  if (encoding === 'json') {
    const members = [...writeJson(document, schema)].join('').slice(1);
    return `{"ietf-restconf:notification":{"eventTime":"${eventTime}",${members}}`;
  }
  const content = [...writeData(document, schema)].join('');
  return `<notification xmlns="${NOTIFICATION_NAMESPACE}"><eventTime>${eventTime}</eventTime>${content}</notification>`;
}

async function* events(
  subscription: Subscription,
  schema: Schema,
  encoding: Encoding,
): AsyncIterable<string> {
  for await (const notification of subscription) {
    yield `data: ${textOf(notification, schema, encoding).replaceAll('\n', '\ndata: ')}\n\n`;
  }
}

async function subscribe(
  { device, session, parameters, headers }: Call,
  encoding: Encoding,
): Promise<Answer> {
  parameters.allow('filter', 'start-time', 'stop-time');
  if (qualityOf(headers.accept, EVENT_STREAM) === 0)
    throw new RestconfError(406, 'invalid-value', `accept ${EVENT_STREAM}`);
  const [times, expression] = [timesIn(parameters), parameters.getWithSpaces('filter')];
  const subscription = await session.request('notifications:create-subscription', () =>
    session.subscribe({
      ...times,
      filter: expression === undefined ? undefined : device.select.xpathTest(expression),
    }),
  );
  return {
    status: 200,
    headers: { 'Content-Type': EVENT_STREAM },
    body: events(subscription, device.schema, encoding),
  };
}

export function streamResource(
  [name, encoding]: readonly string[],
  { capabilities }: Device,
): Resource {
  if (!capabilities.offers('notification')) throw notFound('this device has no event streams');
  if (name === STREAM && (encoding === 'json' || encoding === 'xml'))
    return { GET: (call) => subscribe(call, encoding) };
  throw notFound(`the event streams are ${STREAM}/json and ${STREAM}/xml`);
}
