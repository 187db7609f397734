import { buildXml } from '../../../base/index.js';
import { writeDataBytes } from '../../../codec/index.js';
import { YANG_PUSH_NAMESPACE } from '../../../data/index.js';
import type { DatastoreUpdate, Notification } from '../../../device/index.js';
import type { Schema } from '../../../models/yang/index.js';
import { NOTIFICATION } from '../namespaces.js';

const CLOSING_TAG = '</notification>';

/** RFC 5277 4. The content is written as the channel takes it. */
export function* notificationMessage(
  message: Notification | DatastoreUpdate,
  schema: Schema,
): Iterable<string | Buffer> {
  const eventTime = { name: 'eventTime', text: new Date(message.time).toISOString() };
  const envelope = buildXml({
    name: 'notification',
    namespace: NOTIFICATION,
    children: [eventTime],
  });
  yield envelope.slice(0, -CLOSING_TAG.length);
  if ('contents' in message) {
    yield `<push-update xmlns="${YANG_PUSH_NAMESPACE}"><id>${message.id}</id><datastore-contents>`;
    yield* writeDataBytes(message.contents, schema);
    yield '</datastore-contents></push-update>';
  } else yield* writeDataBytes(message.document, schema);
  yield CLOSING_TAG;
}
