import { memo } from '../../base/index.js';
import { branchOf, collectionOf, type Branch, type Notice } from '../../data/index.js';
import type {
  ContainerSchema,
  DataSchema,
  ListSchema,
  NotificationSchema,
  RootSchema,
  Schema,
} from '../../models/yang/index.js';

/** The schema of an event's tree: only the way from the root to the notification, and its keys. */
interface Outline {
  readonly root: RootSchema;
  readonly ancestors: readonly (ContainerSchema | ListSchema)[];
  /** The notification, which a filter sees as a container (RFC 7950 6.4.1). */
  readonly event: ContainerSchema;
}

const outlines = new WeakMap<NotificationSchema, Outline>();

/**
 * An event as a data tree of its own, which can be filtered and written like any other: the
 * notification inside the containers and list entries it belongs to (RFC 7950 7.16.2).
 */
export function eventDocument({ content, at }: Notice): Branch {
  const notification = content.schema;
  if (notification.kind !== 'notification') throw new Error('an event must be a notification');
  const { root, ancestors, event } = memo(outlines, notification, () =>
    outlineOf(notification, at),
  );
  const asSlot = (inner: Branch) =>
    inner.schema.kind === 'list' ? collectionOf(inner.schema, [inner]) : inner;
  const top = ancestors.reduceRight(
    (inner, ancestor, depth) => branchOf(ancestor, [...(at[depth]?.keys ?? []), asSlot(inner)]),
    branchOf(event, content.slots),
  );
  return branchOf(root, [asSlot(top)]);
}

/** The schema by which a filter reads an event's tree. */
export function schemaOf({ schema: root }: Branch, device: Schema): Schema {
  return root.kind === 'root' ? { ...device, root } : device;
}

/** The members of a node that has no children yet, and no constraints. */
function bare() {
  return {
    children: new Array<DataSchema>(),
    childrenNamed: new Map<string, DataSchema[]>(),
    ...{ choices: [], operations: [], notifications: [], when: [], must: [], within: [] },
  };
}

type Growing = (RootSchema | ContainerSchema | ListSchema) & ReturnType<typeof bare>;

/** Adds a copy of `node` as the last child of `parent`. */
function append<Node extends DataSchema>(parent: Growing, node: Node) {
  const child = { ...node, parent, slot: parent.children.length };
  parent.children.push(child);
  memo(parent.childrenNamed, child.name, () => []).push(child);
  return child;
}

function outlineOf(notification: NotificationSchema, at: Notice['at']): Outline {
  const root: RootSchema & Growing = { kind: 'root', ...bare() };
  const ancestors: (ContainerSchema | ListSchema)[] = [];
  let parent: Growing = root;
  for (const { schema } of at) {
    if (schema.kind !== 'container' && schema.kind !== 'list') break;
    const copy: (ContainerSchema | ListSchema) & Growing = append(parent, { ...schema, ...bare() });
    if (copy.kind === 'list')
      Object.assign(copy, { keys: copy.keys.map((key) => append(copy, key)) });
    ancestors.push(copy);
    parent = copy;
  }
  const { name, module, status, extensions, ifFeatures, position, choices } = notification;
  const event = append(parent, {
    ...{ ...bare(), name, module, status, extensions, ifFeatures, position, parent },
    ...{ slot: 0, presence: true, config: false },
    kind: 'container',
  });
  for (const child of notification.children) append(event, child);
  return { root, ancestors, event: Object.assign(event, { choices }) };
}
