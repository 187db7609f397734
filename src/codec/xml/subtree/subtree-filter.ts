import { branchOf, type Branch } from '../../../data/index.js';
import type { Paced, XmlElement } from '../../../base/index.js';
import type { Schema } from '../../../models/yang/index.js';
import { compileFilter } from './compile-filter.js';
import { selectBranch } from './select.js';

export { mayTouch } from './may-touch.js';

/** What the children of `filter` select of `root` (RFC 6241 6). Whole subtrees are shared. */
export function* subtreeFilter(root: Branch, filter: XmlElement, schema: Schema): Paced<Branch> {
  const selection = yield* compileFilter(filter, schema);
  return (yield* selectBranch(root, [selection])) ?? branchOf(root.schema, []);
}
