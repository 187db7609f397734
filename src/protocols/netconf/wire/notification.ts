import { buildXml } from '../../../base/xml/build-xml.js';
import { writeDataBytes } from '../../../codec/xml/write-data.js';
import type { Notification } from '../../../device/index.js';
import type { Schema } from '../../../models/yang/schema.js';
import { NOTIFICATION } from '../namespaces.js';

const CLOSING_TAG = '</notification>';

/** RFC 5277 4. The content is written as the channel takes it. */
export function* notificationMessage(
  { time, document }: Notification,
  schema: Schema,
): Iterable<string | Buffer> {
  const eventTime = { name: 'eventTime', text: new Date(time).toISOString() };
  const envelope = buildXml({
    name: 'notification',
    namespace: NOTIFICATION,
    children: [eventTime],
  });
  yield envelope.slice(0, -CLOSING_TAG.length);
  yield* writeDataBytes(document, schema);
  yield CLOSING_TAG;
}
