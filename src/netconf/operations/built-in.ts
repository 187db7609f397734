import type { OperationSchema } from '../../yang/schema.js';
import { cancelCommit, commit, discardChanges, update } from './candidate.js';
import { compare } from './compare.js';
import { createSubscription } from './create-subscription.js';
import { copyConfig, deleteConfig, editConfig, validate } from './editing.js';
import { getSchema } from './get-schema.js';
import { getHistory, rollback } from './history.js';
import { editData, getData } from './nmda.js';
import type { Operation } from './operation.js';
import { get, getConfig } from './reading.js';
import { closeSession, killSession, lock, unlock } from './sessions.js';
import * as transactions from './transactions.js';

const OPERATIONS: readonly Operation[] = [
  ...[get, getConfig, editConfig, copyConfig, deleteConfig, validate],
  ...[lock, unlock, closeSession, killSession],
  ...[commit, cancelCommit, discardChanges, update],
  ...Object.values(transactions),
  ...[getData, editData, compare, getSchema, createSubscription, getHistory, rollback],
];

/** The server's own handler of an RPC. Others are left to plug-ins. */
export function builtInOperation({ name, module, parent }: OperationSchema): Operation | undefined {
  if (parent.kind !== 'root') return undefined;
  return OPERATIONS.find((each) => each.name === name && each.namespace === module.namespace);
}
