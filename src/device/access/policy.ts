import type { Paced } from '../../base/index.js';
import { NetconfError, type Branch, type Change, type Edit, type Path } from '../../data/index.js';
import type { NotificationSchema, OperationSchema } from '../../models/yang/index.js';

/** What one user may do (RFC 8341). Each `check` throws `access-denied`. */
export interface Policy {
  /** RFC 8341 3.4.4; for an action, `at` is its node. */
  checkOperation(operation: OperationSchema, at: Path): void;
  /** RFC 8341 3.4.6. */
  mayReceive(notification: NotificationSchema, at: Path): boolean;
  mayRead(path: Path): boolean;
  /** The tree without what the user may not read. */
  readable(root: Branch): Branch;
  /** The change as far as the user may see it. */
  readableChange(change: Change): Change | undefined;
  checkWrite(before: Branch, after: Branch): Paced<void>;
  /**
   * Refuses an edit of a hidden node before looking at the data. Otherwise `data-exists`, or an
   * `<ok/>` for a value that changes nothing, would tell what is there.
   */
  checkEdit(edit: Edit): Paced<void>;
  /** Like `checkEdit`, for a whole configuration that the user has sent. */
  checkDocument(root: Branch): Paced<void>;
  /** What a copy of the datastore `source` makes of `target`, whose hidden nodes stay as they are. */
  copyOver(source: Branch, target: Branch): Paced<Branch>;
  /** `error`, without whatever it says of hidden nodes (RFC 8341 3.4.3). */
  redact(error: NetconfError): NetconfError;
}

/** The user may not run the operation at all, so the error's place is the operation itself. */
export class OperationDenied extends NetconfError {}

/** Whether the path starts at a parameter, and so tells only of what the client has sent. */
export function isInInput(path: Path): boolean {
  return path[0]?.schema.parent.kind === 'input';
}

function* noObjection(): Paced<void> {}

/** The policy of the administrator, and of everyone while the rules are turned off. */
export const PERMIT_ALL: Policy = {
  checkOperation: () => undefined,
  mayReceive: () => true,
  mayRead: () => true,
  readable: (root) => root,
  readableChange: (change) => change,
  checkWrite: noObjection,
  checkEdit: noObjection,
  checkDocument: noObjection,
  *copyOver(source) {
    yield;
    return source;
  },
  redact: (error) => error,
};
