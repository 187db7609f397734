import type { Mutable } from '../../../base/util/mutable.js';
import { NONE } from '../../../base/util/none.js';
import type {
  BranchSchema,
  CaseSchema,
  ChoiceSchema,
  DataSchema,
  Extension,
  LeafListSchema,
  LeafSchema,
  NotificationSchema,
  OperationSchema,
  When,
} from '../schema.js';
import type { Node } from '../tree/node.js';

/** A leaf or leaf-list that still waits for its type and defaults. */
export type OpenLeaf = Mutable<LeafSchema> | Mutable<LeafListSchema>;

/** What a branch holds, while it is built. */
export interface Contents {
  readonly children: DataSchema[];
  readonly childrenNamed: Map<string, DataSchema[]>;
  readonly choices: ChoiceSchema[];
  readonly operations: OperationSchema[];
  readonly notifications: NotificationSchema[];
}

export function emptyContents(): Contents {
  return { children: [], childrenNamed: new Map(), choices: [], operations: [], notifications: [] };
}

/** What a node takes from the branch, choices and cases around it. */
export interface Place {
  readonly parent: BranchSchema;
  readonly contents: Contents;
  /** The names in use, which cases share with their data parent (RFC 7950 6.2.1). */
  readonly taken: Map<string, Node>;
  readonly config: boolean;
  readonly status: DataSchema['status'];
  readonly within: readonly CaseSchema[];
  readonly when: readonly When[];
  readonly extensions: readonly Extension[];
  /** Within an operation or a notification. */
  readonly inMessage: boolean;
  readonly inKeylessList: boolean;
}

/** The place of the children of `parent`. */
export function placeIn(
  parent: BranchSchema,
  contents: Contents,
  {
    config,
    status,
    inMessage,
    inKeylessList,
  }: Pick<Place, 'config' | 'status' | 'inMessage' | 'inKeylessList'>,
): Place {
  return {
    parent,
    contents,
    taken: new Map(),
    config,
    status,
    within: NONE,
    when: NONE,
    extensions: NONE,
    inMessage,
    inKeylessList,
  };
}
