// Applies a YANG Patch as one commit, and reports its status (RFC 8072 2.3 to 2.5).
import type { Paced } from '../../../base/index.js';
import { entryNeeded, isWholeList, parseResourcePath } from '../../../codec/index.js';
import {
  editBelow,
  editOf,
  refusalsIn,
  type Edit,
  type NetconfError,
  type Path,
} from '../../../data/index.js';
import type { Schema } from '../../../models/yang/index.js';
import type { BodyNode } from '../http/body.js';
import { documentAnswer, errorsPart, type Part } from '../http/documents.js';
import { badRequest, statusOf } from '../http/restconf-error.js';
import type { Answer, Call } from '../resource.js';
import {
  checking,
  deleting,
  moving,
  placementOf,
  removing,
  requireExists,
  writing,
} from './changes.js';
import { commit } from './commit.js';
import { contentOf, readContent } from './content.js';
import { type PatchEdit, readYangPatch, YANG_PATCH } from './read-yang-patch.js';
import type { Target } from './target.js';

function pathOf(text: string, base: Path, schema: Schema): Path {
  const { path, operation } = parseResourcePath(text, schema, base);
  const last = path.at(-1);
  if (last && isWholeList(last)) throw entryNeeded(last.schema);
  const isKey = last?.schema.kind === 'leaf' && last.schema.isKey;
  if (!operation && !isKey && last?.schema.config !== false) return path;
  throw badRequest(
    `${(operation ?? last?.schema)?.name ?? ''} is not configuration that can be changed`,
  );
}

function* editFor(edit: PatchEdit, base: Path, schema: Schema): Paced<Edit> {
  const { operation, where, point, value } = edit;
  const path = pathOf(edit.target, base, schema);
  const places = operation === 'insert' || operation === 'move';
  if (!places && (where ?? point) !== undefined)
    throw badRequest(`${operation} takes no where and no point`);
  if (path.length === 0 && operation !== 'merge')
    throw badRequest(`the target of ${operation} must be a node, not the datastore`);
  const placement = () =>
    placementOf(
      path,
      where ?? 'last',
      point === undefined ? undefined : pathOf(point, base, schema),
    );
  if (operation === 'delete' || operation === 'remove' || operation === 'move') {
    if (value) throw badRequest(`${operation} takes no value`);
    if (operation === 'move') return moving(path, schema, placement());
    return operation === 'delete' ? deleting(path, schema) : removing(path, schema);
  }
  if (!value) throw badRequest(`${operation} needs a value`);
  if (path.length === 0) return editOf(yield* contentOf(value, [], 'merge', schema), {});
  const write = operation === 'insert' ? 'create' : operation;
  const content = yield* readContent(value, path.slice(0, -1), write, schema, path.at(-1));
  return writing(content, schema, 'merge', places ? placement() : undefined);
}

/** A refusal belongs to the edit at `index`, or else to the patch as a whole. */
function refusalPart(
  errors: readonly NetconfError[],
  edits: readonly PatchEdit[],
  index: number | undefined,
  schema: Schema,
): Part {
  const told = errorsPart(errors, schema);
  const edit = index === undefined ? undefined : edits[index];
  if (!edit) return told;
  return {
    name: 'edit-status',
    children: [
      { name: 'edit', isEntry: true, children: [{ name: 'edit-id', text: edit.id }, told] },
    ],
  };
}

export async function applyYangPatch(top: BodyNode, target: Target, call: Call): Promise<Answer> {
  const { schema, heap } = call.device;
  const encoding = call.encoding();
  const patch = await heap.run(readYangPatch(top));
  let refused: number | undefined;
  function* readEdits(): Paced<Edit[]> {
    const nothing = editOf(editBelow(schema.root, [], [], 'none'), {});
    const edits = [checking(nothing, (root) => requireExists(root, target.path))];
    for (const [index, edit] of patch.edits.entries()) {
      refused = index;
      edits.push(yield* editFor(edit, target.path, schema));
      refused = undefined;
      yield;
    }
    return edits;
  }
  const status = (code: number, result: Part): Answer => {
    const children = [{ name: 'patch-id', text: patch.id }, result];
    return documentAnswer(
      code,
      { module: YANG_PATCH, name: 'yang-patch-status', children },
      encoding,
    );
  };
  try {
    const { isPrepared, headers } = await commit(target, call, {
      edits: () => heap.run(readEdits()),
      // The first of the edits is the check above, and not the client's.
      onRefused: (index) => (refused = index - 1),
    });
    const answer = status(isPrepared ? 202 : 200, { name: 'ok' });
    return { ...answer, headers: { ...answer.headers, ...headers } };
  } catch (error) {
    const errors = refusalsIn(error);
    if (!errors?.[0]) throw error;
    return status(statusOf(errors[0]), refusalPart(errors, patch.edits, refused, schema));
  }
}
