// Changes as compact text, for the coordinator's log.
import { deflateSync, inflateSync } from 'node:zlib';
import { memo, NONE } from '../../base/index.js';
import type { Change, NodeChange } from './change.js';
import type { ConfigNode } from './config-node.js';

type Extras = Pick<ConfigNode, 'prefixes' | 'attributes' | 'xml' | 'isDamaged'> & {
  readonly namespace?: string | undefined;
  readonly shown?: string | undefined;
};

type PackedNode = readonly [name: string, content: string | PackedNode[], extras?: Extras];

interface PackedChange extends Omit<Change, 'nodes' | 'order'> {
  readonly nodes: { before?: PackedNode; after?: PackedNode; inside?: PackedChange[] }[];
  readonly order?: Record<'before' | 'after', PackedNode[]>;
}

function packNode(node: ConfigNode, inherited: string): PackedNode {
  const { name, text, children, prefixes, attributes, xml } = node;
  const namespace = node.namespace === inherited ? undefined : node.namespace;
  const readable = node.readable?.(text) ?? text;
  const shown = readable === text ? undefined : readable;
  const isDamaged = node.isDamaged || undefined;
  const content = children.length > 0 ? children.map((it) => packNode(it, node.namespace)) : text;
  if ((namespace ?? shown ?? prefixes ?? attributes ?? xml ?? isDamaged) === undefined) {
    return [name, content];
  }
  return [name, content, { namespace, shown, prefixes, attributes, xml, isDamaged }];
}

function unpackNode([name, content, extras = {}]: PackedNode, inherited: string): ConfigNode {
  const { namespace = inherited, shown, ...rest } = extras;
  const isText = typeof content === 'string';
  return {
    ...{ name, namespace, ...rest },
    text: isText ? content : '',
    children: isText ? NONE : content.map((child) => unpackNode(child, namespace)),
    readable: shown === undefined ? undefined : () => shown,
  };
}

function packChange(change: Change): PackedChange {
  const pack = (node: ConfigNode): PackedNode => packNode(node, change.namespace);
  const { nodes, order } = change;
  return {
    ...change,
    nodes: nodes.map(({ before, after, inside }) => ({
      before: before && pack(before),
      after: after && pack(after),
      inside: inside?.map(packChange),
    })),
    order: order && { before: order.before.map(pack), after: order.after.map(pack) },
  };
}

function unpackChange(change: PackedChange): Change {
  const unpack = (node: PackedNode): ConfigNode => unpackNode(node, change.namespace);
  const { nodes, order } = change;
  return {
    ...change,
    nodes: nodes.map(({ before, after, inside }): NodeChange => ({
      before: before && unpack(before),
      after: after && unpack(after),
      inside: inside?.map(unpackChange),
    })),
    order: order && { before: order.before.map(unpack), after: order.after.map(unpack) },
  };
}

const packed = new WeakMap<readonly Change[], string>();

export function packChanges(changes: readonly Change[]): string {
  return memo(packed, changes, () =>
    deflateSync(JSON.stringify(changes.map(packChange)), { level: 1 }).toString('base64'),
  );
}

export function unpackChanges(text: string | undefined): Change[] {
  if (text === undefined) return [];
  const json = inflateSync(Buffer.from(text, 'base64')).toString();
  return (JSON.parse(json) as PackedChange[]).map(unpackChange);
}
