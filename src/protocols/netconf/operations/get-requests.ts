import { buildXml } from '../../../base/index.js';
import { REQUESTS } from '../namespaces.js';
import type { ReceivedRequest } from '../request-log.js';
import type { Reply } from '../wire/reply.js';
import { operation } from './operation.js';

function requestXml({ time, sessionId, user, rpc, xml, isCut }: ReceivedRequest): string {
  const leaves = { time: time.toISOString(), 'session-id': String(sessionId), user, rpc, xml };
  const children = Object.entries({ ...leaves, cut: isCut ? '' : undefined })
    .filter(([, text]) => text !== undefined)
    .map(([name, text]) => ({ name, text }));
  return buildXml({ name: 'request', namespace: REQUESTS, children });
}

export const getRequests = operation(REQUESTS, 'get-requests', ({ input, session }): Reply => {
  const { requests } = session.server;
  const content = requests.all.map(requestXml);
  if (input.has('clear')) requests.clear();
  return { kind: 'xml', content: content.length > 0 ? content : ['<ok/>'] };
});
