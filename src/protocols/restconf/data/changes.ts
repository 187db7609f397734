// What a method or a YANG Patch edit asks for, as an edit of the datastore.
import { formatResourcePath, isWholeList } from '../../../codec/index.js';
import {
  bareNode,
  editBelow,
  editOf,
  isNonPresence,
  isRepeated,
  keyOfStep,
  nodeAt,
  placedAt,
  type Branch,
  type Edit,
  type Path,
  type PathStep,
  type Placement,
} from '../../../data/index.js';
import type { DataSchema, Schema } from '../../../models/yang/index.js';
import { badRequest } from '../http/restconf-error.js';
import type { Content } from './content.js';
import { requireNode } from './target.js';

/** `point` is the entry that `before` and `after` refer to (RFC 8040 4.8.5, 4.8.6). */
export function placementOf(
  path: Path,
  where: Placement['where'],
  point: Path | undefined,
): Placement {
  const list = path.at(-1)?.schema;
  if (!list || !isRepeated(list) || !list.userOrdered)
    throw badRequest('only an entry of a list that is ordered-by user can be placed');
  if (where === 'first' || where === 'last') {
    if (point) throw badRequest(`a point goes with before or after, not with ${where}`);
    return { where };
  }
  const anchor = point?.at(-1);
  const parentOf = (each: Path) => formatResourcePath(each.slice(0, -1));
  if (!point || anchor?.schema !== list || !anchor.keys || parentOf(point) !== parentOf(path)) {
    throw badRequest(`${where} needs a point, which is the path of another entry of ${list.name}`);
  }
  return { where, anchor: keyOfStep(anchor), keys: anchor.keys, text: formatResourcePath(point) };
}

/** `ancestors` says whether the nodes above it must exist ('none') or are made. */
export function writing(
  content: Content,
  schema: Schema,
  ancestors: 'none' | 'merge',
  insert?: Placement,
): Edit {
  const { parent, nodes, destroysParent } = content;
  if (destroysParent) return removing(parent, schema);
  const placed = insert ? nodes.map((node) => placedAt(node, insert)) : nodes;
  return editOf(editBelow(schema.root, parent, placed, ancestors), {});
}

function ofBareNode(
  path: Path,
  schema: Schema,
  operation: 'none' | 'delete',
  insert?: Placement,
): Edit {
  const node = bareNode(path.at(-1) as PathStep, operation, insert && { insert });
  return editOf(editBelow(schema.root, path.slice(0, -1), [node], 'none'), {});
}

export function deleting(path: Path, schema: Schema): Edit {
  return checking(ofBareNode(path, schema, 'delete'), (root) => requireNode(root, path));
}

export function moving(path: Path, schema: Schema, to: Placement): Edit {
  return checking(ofBareNode(path, schema, 'none', to), (root) => requireExists(root, path));
}

export function removing(path: Path, schema: Schema): Edit {
  const edit = ofBareNode(path, schema, 'delete');
  return {
    top: edit.top,
    *applyTo(root) {
      return nodeAt(root, path) === undefined ? { root, errors: [] } : yield* edit.applyTo(root);
    },
  };
}

/** `check` sees the tree in the writer's turn, once access control has let the edit through. */
export function checking(edit: Edit, check: (root: Branch) => void): Edit {
  return {
    top: edit.top,
    *applyTo(root) {
      check(root);
      return yield* edit.applyTo(root);
    },
  };
}

/**
 * Has access control judge the container at `path` too. It passes over one without presence that
 * an edit only leads through, but a condition on that container tells whether it has content.
 */
export function touching(edit: Edit, path: Path, schema: Schema): Edit {
  const last = path.at(-1);
  if (!last || !isNonPresence(last.schema)) return edit;
  const { children } = editBelow(
    schema.root,
    path.slice(0, -1),
    [bareNode(last, 'none', {})],
    'none',
  );
  return {
    top: { ...edit.top, children: [...edit.top.children, ...children] },
    applyTo: (root) => edit.applyTo(root),
  };
}

function isImplied(step: PathStep): boolean {
  const node: DataSchema = step.schema;
  return (
    isNonPresence(node) || isWholeList(step) || (node.kind === 'leaf' && node.default !== undefined)
  );
}

/** A container without presence, and a leaf with a default, are there whenever their parent is. */
export function requireExists(root: Branch, path: Path): void {
  const needed = path.slice(0, path.findLastIndex((step) => !isImplied(step)) + 1);
  requireNode(root, needed);
}
