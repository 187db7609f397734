// A node's place as a string, which begins with the location of each of its ancestors.
import type { DataSchema } from '../../models/yang/index.js';
import { keyOfStep } from '../nodes.js';
import type { Path } from '../path.js';
import { keyOf, type DataNode } from './data-node.js';
import type { Tree } from './plan.js';
import { childrenOf } from './schema-nodes.js';

/** XML cannot carry this character, so no key holds it. */
const END_OF_STEP = '\x01';

function stepOf({ slot }: DataSchema, key = ''): string {
  return `${slot}:${key}${END_OF_STEP}`;
}

export function locationOf(node: DataNode): string {
  return node.parent ? locationBelow(locationOf(node.parent), node) : '';
}

/** The location of `node`, given that of its parent. */
export function locationBelow(above: string, node: DataNode): string {
  return 'slot' in node.schema ? above + stepOf(node.schema, keyOf(node)) : '';
}

export function locationOfPath(path: Path): string {
  return path.map((step) => stepOf(step.schema, keyOfStep(step))).join('');
}

export function nodeLocatedAt(location: string, tree: Tree): DataNode | undefined {
  let node: DataNode | undefined = tree.root;
  for (const step of location.split(END_OF_STEP).slice(0, -1)) {
    const schema: DataSchema | undefined = childrenOf(node.schema)[parseInt(step, 10)];
    node = schema && tree.child(node, schema, step.slice(step.indexOf(':') + 1));
    if (!node) return undefined;
  }
  return node;
}
