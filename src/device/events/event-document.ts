import { branchOf, collectionOf } from '../../data/nodes.js';
import type { Notice } from '../../data/notice.js';
import type { Branch } from '../../data/tree.js';
import type {
  BranchSchema,
  ContainerSchema,
  DataSchema,
  ListSchema,
  NotificationSchema,
  RootSchema,
  Schema,
} from '../../models/yang/schema.js';

/** An event as a data tree of its own, which can be filtered and written like any other. */
export interface EventDocument {
  readonly schema: Schema;
  readonly root: Branch;
}

type Holder = RootSchema | ContainerSchema | ListSchema;

/** From the root down to the notification, which stands there as a container. */
const outlines = new WeakMap<NotificationSchema, readonly Holder[]>();

/** The notification inside the containers and list entries it belongs to (RFC 7950 7.16.2). */
export function eventDocument({ content, at }: Notice, schema: Schema): EventDocument {
  const notification = content.schema as NotificationSchema;
  const outline = outlines.get(notification) ?? outlineOf(notification, at, schema.root);
  outlines.set(notification, outline);
  const root = outline.slice(0, -1).reduceRight(
    (inner, holder, depth) => {
      const slot = inner.schema.kind === 'list' ? collectionOf(inner.schema, [inner]) : inner;
      return branchOf(holder, [...(at[depth - 1]?.keys ?? []), slot]);
    },
    branchOf(outline.at(-1) ?? notification, content.slots),
  );
  return { schema: { ...schema, root: root.schema as RootSchema }, root };
}

function outlineOf(notification: NotificationSchema, at: Notice['at'], root: RootSchema): Holder[] {
  const asContainer = { ...notification, kind: 'container', presence: true, config: false };
  const unconditional = { when: [], must: [], within: [], operations: [], notifications: [] };
  const nodes = [root, ...at.map((step) => step.schema), asContainer].map(
    (node) => ({ ...node, ...unconditional }) as unknown as Holder,
  );
  for (const [depth, holder] of nodes.entries()) {
    const inner = nodes[depth + 1] as DataSchema | undefined;
    const keys = holder.kind === 'list' ? holder.keys : [];
    if (!inner) adopt(holder, holder.children.map(copyOf));
    else adopt(Object.assign(holder, { choices: [] }), [...keys.map(copyOf), inner]);
  }
  return nodes;
}

function copyOf(node: DataSchema): DataSchema {
  return { ...node };
}

/** Makes `children`, which are copies, the only children of `parent`, which is one too. */
function adopt(parent: BranchSchema, children: DataSchema[]): void {
  const childrenNamed = new Map<string, DataSchema[]>();
  for (const [slot, child] of children.entries()) {
    Object.assign(child, { parent, slot });
    childrenNamed.set(child.name, [...(childrenNamed.get(child.name) ?? []), child]);
  }
  Object.assign(parent, { children, childrenNamed });
  if (parent.kind === 'list')
    Object.assign(parent, { keys: children.slice(0, parent.keys.length) });
}
