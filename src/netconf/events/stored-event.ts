import { branchFromJson, branchToJson, type JsonData } from '../../data/json.js';
import { refusalsIn } from '../../data/netconf-error.js';
import type { Notice } from '../../data/notice.js';
import type { PathStep } from '../../data/path.js';
import { childNamed } from '../../yang/lookup.js';
import type { ContainerSchema, ListSchema, RootSchema, Schema } from '../../yang/schema.js';
import { Event } from './event.js';

interface Named {
  readonly module: string;
  readonly name: string;
}

/** A row of the `events` space. */
interface StoredEvent extends Named {
  readonly time: number;
  readonly at: readonly (Named & { readonly keys?: readonly string[] })[];
  readonly content: JsonData;
}

export function encodeEvent({ time, notice: { content, at } }: Event): string {
  if (content.schema.kind !== 'notification') throw new Error('an event must be a notification');
  const stored: StoredEvent = {
    time,
    module: content.schema.module.name,
    name: content.schema.name,
    at: at.map(({ schema, keys }) => ({ module: schema.module.name, name: schema.name, keys })),
    content: branchToJson(content),
  };
  return JSON.stringify(stored);
}

/** Undefined if the models no longer have such a notification. */
export function decodeEvent(row: string, schema: Schema): Event | undefined {
  const stored = JSON.parse(row) as StoredEvent;
  try {
    const notice = noticeFrom(stored, schema);
    return notice && new Event(stored.time, notice);
  } catch (error) {
    if (refusalsIn(error)) return undefined;
    throw error;
  }
}

function noticeFrom(stored: StoredEvent, schema: Schema): Notice | undefined {
  const at: PathStep[] = [];
  let parent: RootSchema | ContainerSchema | ListSchema = schema.root;
  for (const { module, name, keys } of stored.at) {
    const node = childNamed(parent, module, name);
    if (node?.kind !== 'container' && node?.kind !== 'list') return undefined;
    at.push({ schema: node, keys });
    parent = node;
  }
  const notification = parent.notifications.find(
    ({ name, module }) => name === stored.name && module.name === stored.module,
  );
  return notification && { content: branchFromJson(notification, stored.content, schema), at };
}
