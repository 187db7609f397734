import type { Work } from '../../base/work/work.js';
import type { BranchSchema, Schema } from '../../models/yang/schema.js';
import { applyEdit } from '../../data/edit/apply-edit.js';
import { type EditLimits, ErrorLog } from '../../data/edit/error-log.js';
import { throwIfAny } from '../../data/refusal.js';
import { emptyBranch } from '../../data/structure/branch-builder.js';
import type { Branch } from '../../data/tree.js';
import { type Content, ElementReader } from './element-reader.js';
import type { ReadingRules } from './reading-rules.js';

export interface ReadDataOptions extends Pick<ReadingRules, 'withInactive' | 'skipsState'> {
  /** Whether state nodes are allowed beside configuration. */
  readonly state?: boolean;
  /** Reports many refusals together rather than the first. */
  readonly allErrors?: boolean;
  readonly limits?: Partial<EditLimits>;
}

export function* readBranch(
  content: Content,
  branchSchema: BranchSchema,
  schema: Schema,
  options: ReadingRules & ReadDataOptions,
): Work<Branch> {
  const log = new ErrorLog({ continueOnError: options.allErrors, limits: options.limits });
  const edit = yield* new ElementReader(schema, options, log).read(content, branchSchema, 'merge');
  throwIfAny(log.errors);
  return (yield* applyEdit(emptyBranch(branchSchema), edit, { withInactive: true })).root;
}

/** The children of a `<config>` or `<data>` as a tree. Types are checked, constraints are not. */
export function readData(
  element: Content,
  schema: Schema,
  options: ReadDataOptions = {},
): Work<Branch> {
  const purpose = options.state ? 'state' : 'config';
  return readBranch(element, schema.root, schema, { ...options, purpose });
}
