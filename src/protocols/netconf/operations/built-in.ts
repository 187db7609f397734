import { NetconfError } from '../../../data/refusal.js';
import type { OperationSchema } from '../../../models/yang/schema.js';
import { INACTIVE, NAMED_TRANSACTIONS, WITH_DEFAULTS } from '../namespaces.js';
import type { Input } from '../wire/input.js';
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

/** The modules whose additions to the built-in operations the server acts on. */
const EXTENSIONS: readonly string[] = [WITH_DEFAULTS, INACTIVE, NAMED_TRANSACTIONS];

/** A user's module may add a parameter, such as a time to commit at, which must not be ignored. */
export function refuseForeignParameters(operation: OperationSchema, input: Input): void {
  for (const { name, module } of operation.input.children) {
    if (module === operation.module || EXTENSIONS.includes(module.namespace)) continue;
    if (!input.has(name)) continue;
    const message = `the server cannot act on <${name}>, which ${module.name} adds; leave it out`;
    throw new NetconfError('operation-not-supported', message, { type: 'protocol' });
  }
}
