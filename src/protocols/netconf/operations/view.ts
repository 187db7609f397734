// What a request gets to see of a tree.
import { isDefault } from '../../../data/defaults/is-default.js';
import { withDefaults } from '../../../data/defaults/with-defaults.js';
import { withoutDefaults } from '../../../data/defaults/without-defaults.js';
import { nodeAt } from '../../../data/nodes.js';
import type { Path } from '../../../data/path.js';
import type { Branch } from '../../../data/tree.js';
import type { WriteOptions } from '../../../codec/xml/write-data.js';
import type { Filter } from '../filters/filters.js';
import type { Call } from './operation.js';

export interface View {
  readonly root: Branch;
  readonly options: WriteOptions;
}

/** What is read: a configuration datastore, `running` with state, or the operational datastore. */
export type Content = 'configuration' | 'with-state' | 'in-use';

/** `stored` as the request's with-defaults mode (RFC 6243 3) and the user's rights show it. */
export function viewOf({ input, session, device }: Call, stored: Branch, content: Content): View {
  if (input.has('with-defaults')) device.capabilities.require('with-defaults');
  const mode = input.optional('with-defaults') ?? 'explicit';
  // A value in use is there, and is a default, whoever has set it (RFC 8526 3.1.1.2).
  const isInUse = content === 'in-use';
  let root = stored;
  if (mode === 'trim') root = withoutDefaults(stored);
  else if (mode !== 'explicit' || isInUse) {
    root = withDefaults(stored, device.schema, content === 'configuration' ? 'config' : 'all');
  } else if (content === 'with-state') {
    // No client sets state, so `explicit` reports its defaults (RFC 6243 3.3).
    root = withDefaults(stored, device.schema, 'state');
  }
  const tagDefaults: WriteOptions['tagDefaults'] = ({ path }) =>
    isDefault(stored, path) || (isInUse && equalsDefault(stored, path));
  return {
    root: session.policy?.readable(root) ?? root,
    options: mode === 'report-all-tagged' ? { tagDefaults } : {},
  };
}

function equalsDefault(stored: Branch, path: Path): boolean {
  const leaf = path.at(-1)?.schema;
  if (leaf?.kind !== 'leaf' || leaf.isKey || leaf.default === undefined) return false;
  return nodeAt(stored, path) === leaf.default;
}

export async function filtered(
  { device }: Call,
  root: Branch,
  filter: Filter | undefined,
): Promise<Branch> {
  return filter ? device.heap.run(filter.apply(root, device.schema)) : root;
}
