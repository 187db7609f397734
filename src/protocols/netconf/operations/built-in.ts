import type { OperationSchema } from '../../../models/yang/index.js';
import { createSubscription } from './create-subscription.js';
import { copyConfig, deleteConfig, editConfig, editData, validate } from './editing.js';
import { getRequests } from './get-requests.js';
import { getSchema } from './get-schema.js';
import { lock, startTransaction, unlock } from './locking.js';
import type { Operation } from './operation.js';
import { partialLock, partialUnlock } from './partial-lock.js';
import { get, getConfig, getData } from './reading.js';

/** The operations whose parameters or replies are XML of NETCONF's own making. */
const OPERATIONS: readonly Operation[] = [
  ...[get, getConfig, getData, getSchema, createSubscription, getRequests],
  ...[editConfig, editData, copyConfig, deleteConfig, validate],
  ...[lock, unlock, partialLock, partialUnlock, startTransaction],
];

/** Undefined for an RPC or action that the device carries out the same for every protocol. */
export function netconfOperation({ name, module, parent }: OperationSchema): Operation | undefined {
  if (parent.kind !== 'root') return undefined;
  return OPERATIONS.find((each) => each.name === name && each.namespace === module.namespace);
}
