import { diff, formatPath, xmlOf, type Child, type Path } from '../../../data/index.js';
import type { DataSchema } from '../../../models/yang/index.js';
import type { Difference } from '../api.js';
import type { Route } from '../schema-paths.js';
import { isShared, type Roots, unsharedNodes } from './changed-nodes.js';
import { parentHolding } from './holding.js';
import type { NodeView } from './node-view.js';
import { typedValue } from './typed-value.js';

/** The differences between two configurations at and below the ends of `routes`. */
export function* differences(
  routes: readonly Route<DataSchema>[],
  roots: Roots,
): Iterable<Difference> {
  for (const route of routes) {
    if (isShared(route, roots.before.branch, roots.after.branch)) continue;
    const { through, target } = route;
    for (const { before, after } of unsharedNodes(through, roots)) {
      const [was, is] = [before?.branch.slots[target.slot], after?.branch.slots[target.slot]];
      if (was === is) continue;
      const above = (after ?? before)?.location ?? [];
      const options = { throughContainers: true };
      for (const change of diff(parentHolding(target, was), parentHolding(target, is), options)) {
        yield {
          kind: change.kind as Difference['kind'],
          path: formatPath([...above, ...change.path]),
          before: shown(change.before, change.path, before),
          after: shown(change.after, change.path, after),
        };
      }
    }
  }
}

function shown(child: Child | undefined, path: Path, top?: NodeView): Difference['after'] {
  const schema = path.at(-1)?.schema;
  if (child === undefined) return undefined;
  if (typeof child === 'object') return 'slots' in child ? top?.descend(path) : xmlOf(child);
  return schema && 'type' in schema ? typedValue(schema, child) : child;
}
