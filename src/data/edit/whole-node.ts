import { NONE } from '../../base/index.js';
import type { DataSchema } from '../../models/yang/index.js';
import { fitted } from '../structure/branch-builder.js';
import { type Child, childOf, keysIn } from '../structure/children.js';
import type { Branch } from '../tree.js';
import { nodeOf } from './build/siblings.js';
import type { EditNode, NodeOperation } from './edit-node.js';

/**
 * An entry or container that is written with one operation throughout. Where nothing is stored
 * yet, `whole` goes into the tree as it is, and the nodes below are never made.
 */
export class WholeNode implements EditNode {
  private parts: Pick<EditNode, 'value' | 'children'> | undefined;

  constructor(
    readonly schema: DataSchema,
    readonly key: string,
    readonly operation: NodeOperation,
    readonly whole: Branch,
  ) {}

  get modifiers(): undefined {
    return undefined;
  }

  get value(): EditNode['value'] {
    return (this.parts ??= this.takeApart()).value;
  }

  get children(): readonly EditNode[] {
    return (this.parts ??= this.takeApart()).children;
  }

  private takeApart(): Pick<EditNode, 'value' | 'children'> {
    const { whole, operation } = this;
    if (whole.slots.every((slot) => typeof slot !== 'object'))
      return { value: whole, children: NONE };
    const children: EditNode[] = [];
    for (const schema of whole.schema.children) {
      if (schema.kind === 'leaf') continue;
      for (const key of keysIn(whole, schema))
        children.push(nodeFor(schema, key, operation, childOf(whole, schema, key)));
    }
    const leaves = whole.slots.map((slot) => (typeof slot === 'string' ? slot : undefined));
    return { value: { schema: whole.schema, slots: fitted(leaves) }, children };
  }
}

function nodeFor(
  schema: DataSchema,
  key: string,
  operation: NodeOperation,
  value: Child | undefined,
): EditNode {
  if (typeof value === 'object') return new WholeNode(schema, key, operation, value as Branch);
  return nodeOf(schema, key, { operation }, value);
}
