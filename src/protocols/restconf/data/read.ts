// GET of data (RFC 8040 4.3, 4.8; RFC 8527 3.2).
import { quoted } from '../../../base/index.js';
import { type WriteOptions } from '../../../codec/index.js';
import { nodeAt, pruned, type Branch, type Path, type Slot } from '../../../data/index.js';
import type { Query, View } from '../../../device/index.js';
import { isKnown, isOutOfDate } from '../http/conditions.js';
import type { Encoding } from '../http/media-types.js';
import type { Parameters } from '../http/parameters.js';
import { badRequest, preconditionFailed, RestconfError } from '../http/restconf-error.js';
import { treeAnswer } from '../http/tree-answer.js';
import { type Answer, type Call, RESTCONF } from '../resource.js';
import { withFields } from './fields.js';
import { isVersioned, type Target } from './target.js';
import { hasState, nodesAt, whyNotFound } from './why-not-found.js';

const DEEPEST = 65535;
const CONTENTS = { config: 'config', nonconfig: 'state', all: undefined } as const;

export function depthIn(parameters: Parameters): number | undefined {
  const text = parameters.get('depth') ?? 'unbounded';
  if (text === 'unbounded') return undefined;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= DEEPEST) return Number(text);
  throw badRequest(
    `depth cannot be ${quoted(text)}; give a number from 1 to ${DEEPEST}, or unbounded`,
  );
}

function queryOf({ datastore, path }: Target, { device, parameters, origin }: Call): Query {
  const isOperational = datastore === 'operational';
  const takesDefaults = device.capabilities.offers(
    isOperational ? 'with-operational-defaults' : 'with-defaults',
  );
  parameters.allow(
    'content',
    'depth',
    'fields',
    ...(takesDefaults ? ['with-defaults'] : []),
    ...(isOperational ? ['with-origin'] : []),
  );
  const content = CONTENTS[parameters.oneOf('content', ['config', 'nonconfig', 'all']) ?? 'all'];
  const fields = parameters.get('fields');
  const whole = device.select.path(path);
  const node = path.at(-1)?.schema;
  const asked = parameters.oneOf('with-defaults', [
    'report-all',
    'report-all-tagged',
    'trim',
    'explicit',
  ]);
  const query = {
    select: fields === undefined ? whole : withFields(whole, path, fields, device.schema),
    depth: depthIn(parameters),
    serverUrl: origin,
    // A leaf that is asked for by name gives the default that is in use (RFC 8040 3.5.4).
    defaults: asked ?? (node && 'type' in node ? 'report-all' : 'explicit'),
  };
  // That needs no state gathered, and no pass over the data.
  const isJustRunning = datastore === 'running-with-state' && content === 'config';
  return isJustRunning ? { ...query, datastore: 'intended' } : { ...query, datastore, content };
}

/** `above` leads to the branch whose children are written. */
function markings(view: View, above: Path, parameters: Parameters): WriteOptions {
  const isTagged = parameters.get('with-defaults') === 'report-all-tagged';
  const hasOrigins = parameters.oneOf('with-origin', ['']) !== undefined;
  return {
    ...(isTagged && { tagDefaults: ({ path }) => view.isDefault([...above, ...path]) }),
    ...(hasOrigins && {
      attributes: ({ path }) => view.origins.attributesOf([...above, ...path], above.length),
    }),
  };
}

/** The parent of the node at `path`, with no other child. */
function holderOf(root: Branch, path: Path, encoding: Encoding): Branch {
  const last = path.at(-1);
  if (!last) return root;
  const [, second] = nodesAt(root, path);
  if (second !== undefined && encoding === 'xml') {
    throw badRequest(
      `XML cannot hold the entries of ${last.schema.name} without their parent; ask for that, for one entry, or for JSON`,
    );
  }
  const parent = nodeAt(root, path.slice(0, -1)) as Branch;
  const slots: (Slot | undefined)[] = [];
  slots[last.schema.slot] = parent.slots[last.schema.slot];
  return pruned(parent, slots);
}

export async function read(target: Target, call: Call): Promise<Answer> {
  const { device, session, parameters, headers, tags } = call;
  const { path } = target;
  const [encoding, query] = [call.encoding(), queryOf(target, call)];
  const view = await session.request(hasState(target) ? 'get' : 'get-config', async (request) => {
    const found = await request.read(query);
    const [node] = nodesAt(found.root, path);
    return node === undefined ? whyNotFound(target, call, (other) => request.read(other)) : found;
  });
  if (view instanceof RestconfError) throw view;
  const holder = holderOf(view.root, path, encoding);
  const version = isVersioned(target) && query.content !== 'state' ? view : undefined;
  if (isOutOfDate(headers, tags, version))
    throw preconditionFailed('the configuration has changed');
  const validators = version && tags.headersFor(version, encoding);
  if (headers['if-none-match'] === '*' || (version && isKnown(headers, tags, version, encoding))) {
    return { status: 304, headers: validators };
  }
  const answer = treeAnswer(holder, device.schema, encoding, {
    ...markings(view, path.slice(0, -1), parameters),
    wrapper: path.length === 0 ? { module: RESTCONF, name: 'data' } : undefined,
  });
  return { ...answer, headers: { ...answer.headers, ...validators } };
}
