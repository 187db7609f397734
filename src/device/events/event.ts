import { branchFromJson, branchToJson, type JsonData } from '../../codec/index.js';
import { refusalsIn, type Notice, type PathStep } from '../../data/index.js';
import {
  childNamed,
  type ContainerSchema,
  type ListSchema,
  type RootSchema,
  type Schema,
} from '../../models/yang/index.js';

interface Named {
  readonly module: string;
  readonly name: string;
}

/** A notification as plain data, which is cheap to make and to store. */
export interface EventContent extends Named {
  readonly at: readonly (Named & { readonly keys?: readonly string[] })[];
  readonly content: JsonData;
}

/** A notification that has happened. In JSON, it is a row of the `events` space. */
export interface Event extends EventContent {
  /** Milliseconds since the epoch. */
  readonly time: number;
}

export function contentOf({ content, at }: Notice): EventContent {
  if (content.schema.kind !== 'notification') throw new Error('an event must be a notification');
  return {
    module: content.schema.module.name,
    name: content.schema.name,
    at: at.map(({ schema, keys }) => ({ module: schema.module.name, name: schema.name, keys })),
    content: branchToJson(content),
  };
}

/** Undefined if the models have no such notification, as after they have changed. */
export function noticeOf(event: EventContent, schema: Schema): Notice | undefined {
  const at: PathStep[] = [];
  let parent: RootSchema | ContainerSchema | ListSchema = schema.root;
  for (const { module, name, keys } of event.at) {
    const node = childNamed(parent, module, name);
    if (node?.kind !== 'container' && node?.kind !== 'list') return undefined;
    at.push({ schema: node, keys });
    parent = node;
  }
  const notification = parent.notifications.find(
    ({ name, module }) => name === event.name && module.name === event.module,
  );
  try {
    return notification && { content: branchFromJson(notification, event.content, schema), at };
  } catch (error) {
    if (refusalsIn(error)) return undefined;
    throw error;
  }
}
