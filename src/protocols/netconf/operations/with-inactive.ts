import { invalidParameter } from '../../../device/index.js';
import type { Call } from './operation.js';

/** Whether the request has `<with-inactive/>`, which must agree with its transaction's start. */
export function withInactive({ input, session, request, device }: Call, { isEdit = false } = {}) {
  const given = input.has('with-inactive');
  if (given) device.capabilities.require('inactive');
  if (!request.transaction.exists) return given;
  if (session.transactionShowsInactive && !given) {
    throw invalidParameter('the transaction was started with <with-inactive/>, so add it here too');
  }
  if (isEdit && given && !session.transactionShowsInactive) {
    throw invalidParameter('the transaction was started without <with-inactive/>, so leave it out');
  }
  return given;
}
