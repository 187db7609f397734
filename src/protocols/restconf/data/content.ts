// The data in a body, or in the value of a YANG Patch edit.
import { quoted, type Paced } from '../../../base/index.js';
import { branchSchemaAt, formatResourcePath, isWholeList } from '../../../codec/index.js';
import {
  editNodesOf,
  ErrorLog,
  keyOfStep,
  stepTo,
  type BranchEdit,
  type EditNode,
  type Path,
  type PathStep,
} from '../../../data/index.js';
import type { BranchSchema, Schema } from '../../../models/yang/index.js';
import { type BodyNode, onlyChild } from '../http/body.js';
import { badRequest } from '../http/restconf-error.js';

type Write = 'create' | 'merge' | 'replace';

/** The nodes that a body gives for one child of the branch at `parent`. */
export interface Content {
  readonly parent: Path;
  /** The child. It has no keys if it is several entries. */
  readonly step: PathStep;
  readonly nodes: readonly EditNode[];
  /** The parent is a row, and the content is its RowStatus `destroy`. */
  readonly destroysParent: boolean;
}

/** All the children of `holder`, as an edit of the branch at `parent`. */
export function* contentOf(
  holder: BodyNode,
  parent: Path,
  operation: Write,
  schema: Schema,
  entry?: PathStep,
): Paced<BranchEdit> {
  const branch = branchSchemaAt(parent, schema) as BranchSchema;
  const context = {
    rules: { purpose: 'edit', isOperationFixed: true },
    log: new ErrorLog({}),
    above: parent,
    entry,
  } as const;
  return yield* holder.contentFor(branch, schema).build(branch, operation, context);
}

/**
 * Reads the one child that `holder` has. If the URL or the edit's target has named it, that is
 * `wanted`; its keys may then be left out, and cannot differ (RFC 8040 4.5, 4.6.1).
 */
export function* readContent(
  holder: BodyNode,
  parent: Path,
  operation: Write,
  schema: Schema,
  wanted?: PathStep,
): Paced<Content> {
  const branch = branchSchemaAt(parent, schema) as BranchSchema;
  const [first] = holder.children();
  const named = first?.schemaIn(branch);
  if (wanted && first && named !== wanted.schema) {
    const { module, name } = wanted.schema;
    throw badRequest(
      `the content must be the target ${module.name}:${name} itself, but is ${quoted(first.name)}`,
    );
  }
  const built = yield* contentOf(holder, parent, operation, schema, wanted);
  const nodes = editNodesOf(built);
  const isOne = isWholeList(wanted)
    ? nodes.every((node) => node.schema === named)
    : onlyChild(holder);
  if (!named || !isOne) throw badRequest('the content must be exactly one node or entry');
  if (named.kind === 'leaf' && named.isKey)
    throw badRequest(`${named.name} is a key, which cannot be changed`);
  const step = wanted && isWholeList(wanted) ? wanted : stepTo(named, nodes[0]?.value);
  if (wanted && keyOfStep(wanted) !== keyOfStep(step)) {
    throw badRequest(
      `the content is the entry ${formatResourcePath([step])}, but the target is another; a key cannot be changed`,
    );
  }
  return { parent, step, nodes, destroysParent: built.operation === 'remove' };
}
