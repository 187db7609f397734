// POST, PUT, PATCH and DELETE of data (RFC 8040 4.4 to 4.7).
import type { Paced } from '../../../base/index.js';
import {
  branchSchemaAt,
  formatResourcePath,
  parseResourcePath,
  UnknownResource,
} from '../../../codec/index.js';
import { editOf, nodeAt, type Edit, type Path, type Placement } from '../../../data/index.js';
import type { Schema } from '../../../models/yang/index.js';
import { type Body, type BodyNode, onlyChild, wrapperIn } from '../http/body.js';
import { badRequest, RestconfError } from '../http/restconf-error.js';
import { type Answer, type Call, RESTCONF } from '../resource.js';
import { checking, deleting, placementOf, requireExists, writing } from './changes.js';
import { commit, type Outcome } from './commit.js';
import { contentOf, readContent } from './content.js';
import type { Target } from './target.js';
import { applyYangPatch } from './yang-patch.js';

async function requiredBody(call: Call): Promise<Body> {
  const body = await call.body();
  if (body) return body;
  throw new RestconfError(400, 'malformed-message', 'this request needs a body');
}

function commitOne(target: Target, call: Call, read: () => Paced<Edit>): Promise<Outcome> {
  return commit(target, call, { edits: async () => [await call.device.heap.run(read())] });
}

function answerOf({ isPrepared, headers }: Outcome, status: number, more = {}): Answer {
  return isPrepared ? { status: 202, headers } : { status, headers: { ...headers, ...more } };
}

function pointAt(text: string, schema: Schema): Path {
  try {
    return parseResourcePath(text, schema).path;
  } catch (error) {
    throw error instanceof UnknownResource ? badRequest(`in point, ${error.message}`) : error;
  }
}

function placementIn({ parameters, device }: Call, path: Path): Placement | undefined {
  const [where, point] = [
    parameters.oneOf('insert', ['first', 'last', 'before', 'after']),
    parameters.get('point'),
  ];
  if (where === undefined && point === undefined) return undefined;
  return placementOf(
    path,
    where ?? 'last',
    point === undefined ? undefined : pointAt(point, device.schema),
  );
}

/** Ansible's `restconf_config` posts a resource to its own URL when it does not exist yet. */
function isTargetItself(top: BodyNode, path: Path, schema: Schema): boolean {
  const [node, own, only] = [path.at(-1)?.schema, branchSchemaAt(path, schema), onlyChild(top)];
  return (
    node !== undefined &&
    own !== undefined &&
    !only?.schemaIn(own) &&
    only?.schemaIn(node.parent) === node
  );
}

export async function create(target: Target, call: Call): Promise<Answer> {
  const [{ path, base }, { schema }] = [target, call.device];
  call.parameters.allow('insert', 'point', 'prepare');
  const { top } = await requiredBody(call);
  let created = path;
  const outcome = await commitOne(target, call, function* () {
    const content = isTargetItself(top, path, schema)
      ? yield* readContent(top, path.slice(0, -1), 'create', schema, path.at(-1))
      : yield* readContent(top, path, 'create', schema);
    created = [...content.parent, content.step];
    const edit = writing(content, schema, 'none', placementIn(call, created));
    return checking(edit, (root) => requireExists(root, content.parent));
  });
  return answerOf(outcome, 201, { Location: call.origin + base + formatResourcePath(created) });
}

export async function replace(target: Target, call: Call): Promise<Answer> {
  const [{ path }, { schema }] = [target, call.device];
  call.parameters.allow('prepare', ...(path.length > 0 ? ['insert', 'point'] : []));
  const { top } = await requiredBody(call);
  let status = 204;
  const outcome = await commitOne(target, call, function* () {
    if (path.length === 0) {
      const data = wrapperIn(top, RESTCONF, 'data');
      if (!data)
        throw badRequest(
          'to replace the whole datastore, put its content inside ietf-restconf:data',
        );
      return editOf(yield* contentOf(data, [], 'replace', schema), {});
    }
    const content = yield* readContent(top, path.slice(0, -1), 'replace', schema, path.at(-1));
    return checking(writing(content, schema, 'none', placementIn(call, path)), (root) => {
      requireExists(root, content.parent);
      status = nodeAt(root, path) === undefined ? 201 : 204;
    });
  });
  return answerOf(outcome, status);
}

export async function merge(target: Target, call: Call): Promise<Answer> {
  const [{ path }, { schema }] = [target, call.device];
  call.parameters.allow('prepare');
  const { top, isYangPatch } = await requiredBody(call);
  if (isYangPatch) return applyYangPatch(top, target, call);
  const outcome = await commitOne(target, call, function* () {
    if (path.length === 0)
      return editOf(
        yield* contentOf(wrapperIn(top, RESTCONF, 'data') ?? top, [], 'merge', schema),
        {},
      );
    const content = yield* readContent(top, path.slice(0, -1), 'merge', schema, path.at(-1));
    return checking(writing(content, schema, 'none'), (root) => requireExists(root, path));
  });
  return answerOf(outcome, 204);
}

export async function remove(target: Target, call: Call): Promise<Answer> {
  call.parameters.allow('prepare');
  const edits = () => Promise.resolve([deleting(target.path, call.device.schema)]);
  return answerOf(await commit(target, call, { edits }), 204);
}
