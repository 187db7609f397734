// Follows a path of any device that has YANG-Push (RFC 8641).
import { childNamed, type XmlElement } from '../../base/index.js';
import { readableNodes, type ReadableNode } from '../../codec/index.js';
import {
  DATASTORES_NAMESPACE,
  SUBSCRIPTIONS_NAMESPACE,
  YANG_PUSH_NAMESPACE,
} from '../../data/index.js';
import { readableValue } from '../../models/mib/index.js';
import type { BranchSchema, DataSchema, Schema } from '../../models/yang/index.js';
import type { Client } from '../client/client.js';
import { ClientError } from '../client/errors.js';
import { element, leaf } from '../client/requests.js';
import type { DeviceSchemas } from '../schemas/device-schemas.js';
import { findPath } from './find-path.js';
import { filterFor } from './read-paths.js';
import { schemaCovering } from './show-path.js';

export interface WatchOptions {
  readonly datastore: string;
  /** In seconds. With a period the updates are periodic, and otherwise on change. */
  readonly period?: number | undefined;
  readonly dampening?: number | undefined;
  /** Whether an on-change watch begins with what is there. */
  readonly sync: boolean;
  readonly signal: AbortSignal;
}

export interface WatchedEdit {
  readonly operation: string;
  /** As the device gave it (RFC 8040 3.5.3). */
  readonly target: string;
  /** As people type it. */
  readonly path: string;
  /** Where an entry of a user-ordered list goes, such as `after /acl/rule[name=a]`. */
  readonly place: string | undefined;
  readonly value: readonly ReadableNode[];
}

export type Watched = { readonly time: string } & (
  | { readonly kind: 'contents'; readonly contents: readonly ReadableNode[] }
  | { readonly kind: 'changes'; readonly edits: readonly WatchedEdit[] }
  | { readonly kind: 'suspended' | 'resumed' }
);

const centiseconds = (seconds: number | undefined) =>
  seconds === undefined ? undefined : Math.round(seconds * 100);

function establishSubscription(filter: string, options: WatchOptions): string {
  const { datastore, period, dampening, sync } = options;
  const onChange =
    leaf('dampening-period', centiseconds(dampening)) + leaf('sync-on-start', String(sync));
  const parameters = [
    `<datastore xmlns="${YANG_PUSH_NAMESPACE}" xmlns:ds="${DATASTORES_NAMESPACE}">ds:${datastore}</datastore>`,
    filter && element('datastore-subtree-filter', filter, YANG_PUSH_NAMESPACE),
    period === undefined
      ? element('on-change', onChange, YANG_PUSH_NAMESPACE)
      : element('periodic', leaf('period', centiseconds(period)), YANG_PUSH_NAMESPACE),
  ];
  return element('establish-subscription', parameters.join(''), SUBSCRIPTIONS_NAMESPACE);
}

export async function* watchPath(
  client: Client,
  schemas: DeviceSchemas,
  text: string,
  options: WatchOptions,
): AsyncGenerator<Watched, void> {
  const has = (wanted: string) =>
    schemas.modules.some(({ namespace, implemented }) => implemented && namespace === wanted);
  if (!has(SUBSCRIPTIONS_NAMESPACE) || !has(YANG_PUSH_NAMESPACE)) {
    throw new ClientError('the device does not offer YANG-Push (RFC 8641); use lockstep show');
  }
  const found = await findPath(text, schemas);
  let { schema } = found;
  await client.rpc(establishSubscription(filterFor(found.path, schema), options));
  for await (const notification of client.notifications(options.signal)) {
    const { event, eventTime: time } = notification;
    if (event.namespace === YANG_PUSH_NAMESPACE) {
      schema = await schemaCovering(notification.text, schema, schemas);
    }
    if (event.name === 'push-update') {
      const contents = readableNodes(
        childNamed(event, 'datastore-contents')?.children ?? [],
        schema,
      );
      yield { time, kind: 'contents', contents };
    } else if (event.name === 'push-change-update') {
      yield { time, kind: 'changes', edits: editsIn(event, schema) };
    } else if (event.name === 'subscription-suspended') yield { time, kind: 'suspended' };
    else if (event.name === 'subscription-resumed') yield { time, kind: 'resumed' };
    else if (event.name === 'subscription-terminated') {
      const reason = childNamed(event, 'reason')?.text.trim().split(':').at(-1) ?? 'no reason';
      throw new ClientError(`the device has ended the subscription (${reason})`);
    }
  }
}

function editsIn(update: XmlElement, schema: Schema): WatchedEdit[] {
  const changes = childNamed(update, 'datastore-changes');
  const patch = changes && childNamed(changes, 'yang-patch');
  const edits = Array.from(patch?.children ?? []).filter(({ name }) => name === 'edit');
  return edits.map((edit) => {
    const [operation = '', target = '', where, point] = [
      'operation',
      'target',
      'where',
      'point',
    ].map((name) => childNamed(edit, name)?.text.trim());
    const { path, parent } = readTarget(target, schema);
    const place = point ? `${where ?? ''} ${readTarget(point, schema).path}` : where;
    const value = readableNodes(childNamed(edit, 'value')?.children ?? [], schema, parent);
    return { operation, target, path, place, value };
  });
}

/** What fits no model is shown as it came. `parent` is the schema of the target's parent. */
function readTarget(target: string, schema: Schema): { path: string; parent: BranchSchema | null } {
  let [path, module] = ['', ''];
  let parent: BranchSchema | null = null;
  let at: BranchSchema | null = schema.root;
  for (const step of target.split('/').slice(1)) {
    const [, prefix = module, name = step, keys] =
      /^(?:([^:=]+):)?([^=]+)(?:=(.*))?$/s.exec(step) ?? [];
    const node: DataSchema | undefined = at?.childrenNamed
      .get(name)
      ?.find((it) => it.module.name === prefix);
    const leaves = node?.kind === 'list' ? node.keys : node?.kind === 'leaf-list' ? [node] : [];
    const predicates = (keys?.split(',') ?? []).map((key, index) => {
      const known = leaves[index];
      const value = decoded(key);
      const shown = known ? readableValue(known, value, schema) : value;
      return `[${known?.kind === 'leaf' ? known.name : '.'}=${shown}]`;
    });
    path += `/${name}${predicates.join('')}`;
    [module, parent, at] = [prefix, at, node && 'children' in node ? node : null];
  }
  return { path, parent };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
