// The ways to read a document, whatever its encoding.
import type { Paced } from '../../../base/index.js';
import type { BranchSchema, Schema } from '../../../models/yang/index.js';
import { throwIfAny } from '../../refusal.js';
import { emptyBranch } from '../../structure/branch-builder.js';
import type { Branch } from '../../tree.js';
import { applyEdit } from '../apply-edit.js';
import type { BranchEdit, DefaultOperation, NodeOperation } from '../edit-node.js';
import { type Edit, editOf } from '../edit.js';
import { type EditLimits, ErrorLog } from '../error-log.js';
import { type BuildContext, EditBuilder } from './edit-builder.js';
import type { EditSource, SourceNode } from './edit-source.js';
import type { ReadingRules } from './reading-rules.js';

/** A parsed document, with the codec that understands it. */
export interface EditDocument {
  build(schema: BranchSchema, operation: NodeOperation, context: BuildContext): Paced<BranchEdit>;
}

export function editDocument<Node extends SourceNode, Top extends SourceNode>(
  top: Top,
  sourceFor: (rules: ReadingRules) => EditSource<Node, Top>,
): EditDocument {
  return {
    build: (schema, operation, context) =>
      new EditBuilder(sourceFor(context.rules), context).build(top, schema, operation),
  };
}

export interface EditOptions {
  /** 'merge' when absent. */
  readonly defaultOperation?: DefaultOperation;
  readonly withInactive?: boolean;
  readonly continueOnError?: boolean;
  readonly limits?: Partial<EditLimits>;
}

/** Reads top-level nodes as an edit, checking names, attributes and types (RFC 7950 8.3.1). */
export function* buildEdit(
  document: EditDocument,
  schema: Schema,
  options: EditOptions = {},
): Paced<Edit> {
  const log = new ErrorLog(options);
  const rules = { purpose: 'edit', withInactive: options.withInactive } as const;
  const operation = options.defaultOperation ?? 'merge';
  const top = yield* document.build(schema.root, operation, { rules, log });
  return editOf(top, { ...options, errors: log.errors });
}

export interface TreeOptions extends Pick<ReadingRules, 'withInactive' | 'skipsState'> {
  /** Whether state nodes are allowed beside configuration. */
  readonly state?: boolean;
  /** Reports many refusals together rather than the first. */
  readonly allErrors?: boolean;
  readonly limits?: Partial<EditLimits>;
}

export function* buildBranch(
  document: EditDocument,
  schema: BranchSchema,
  rules: ReadingRules & TreeOptions,
): Paced<Branch> {
  const log = new ErrorLog({ continueOnError: rules.allErrors, limits: rules.limits });
  const edit = yield* document.build(schema, 'merge', { rules, log });
  throwIfAny(log.errors);
  return (yield* applyEdit(emptyBranch(schema), edit, { withInactive: true })).root;
}

/** Reads top-level nodes as a tree. Types are checked, constraints are not. */
export function buildTree(
  document: EditDocument,
  schema: Schema,
  options: TreeOptions = {},
): Paced<Branch> {
  const purpose = options.state ? 'state' : 'config';
  return buildBranch(document, schema.root, { ...options, purpose });
}
