import { NONE, type Mutable } from '../../../base/index.js';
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
import { type Node, Siblings } from '../tree/node.js';

/** A leaf or leaf-list that still waits for its type and defaults. */
export type OpenLeaf = Mutable<LeafSchema> | Mutable<LeafListSchema>;
export type OpenLeaves = Map<OpenLeaf, Node>;

/** What a branch holds. Only a list has keys and `unique`s. */
export interface Contents {
  children: DataSchema[];
  readonly childrenNamed: Map<string, DataSchema[]>;
  choices: readonly ChoiceSchema[];
  operations: readonly OperationSchema[];
  notifications: readonly NotificationSchema[];
  keys: readonly LeafSchema[];
  unique: readonly (readonly LeafSchema[])[];
}

/** What a branch passes on to its children. */
export interface Inherited {
  readonly config: boolean;
  readonly status: DataSchema['status'];
  /** Within an operation or a notification. */
  readonly inMessage: boolean;
  readonly inKeylessList: boolean;
}

/** What a node takes from the branch, choices and cases around it. */
export interface Place extends Inherited {
  readonly parent: BranchSchema;
  readonly contents: Contents;
  /** The names in use, which cases share with their data parent (RFC 7950 6.2.1). */
  readonly taken: Siblings;
  readonly within: readonly CaseSchema[];
  readonly when: readonly When[];
  readonly lostWhen: boolean;
  readonly extensions: readonly Extension[];
}

/** The place of the children of `parent`. */
export function placeIn(parent: BranchSchema, inherited: Inherited): Place {
  const { config, status, inMessage, inKeylessList } = inherited;
  return {
    parent,
    contents: {
      children: [],
      childrenNamed: new Map(),
      choices: NONE,
      operations: NONE,
      notifications: NONE,
      keys: NONE,
      unique: NONE,
    },
    taken: new Siblings(),
    config,
    status,
    within: NONE,
    when: NONE,
    lostWhen: false,
    extensions: NONE,
    inMessage,
    inKeylessList,
  };
}
