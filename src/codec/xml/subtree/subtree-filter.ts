import type { Branch } from '../../../data/tree.js';
import { branchOf } from '../../../data/nodes.js';
import type { Work } from '../../../base/work/work.js';
import type { XmlElement } from '../../../base/xml/element.js';
import type { Schema } from '../../../models/yang/schema.js';
import { compileFilter } from './compile-filter.js';
import { selectBranch } from './select.js';

export { mayTouch } from './may-touch.js';

/** What the children of `filter` select of `root` (RFC 6241 6). Whole subtrees are shared. */
export function* subtreeFilter(root: Branch, filter: XmlElement, schema: Schema): Work<Branch> {
  const selection = yield* compileFilter(filter, schema);
  return (yield* selectBranch(root, [selection])) ?? branchOf(root.schema, []);
}
