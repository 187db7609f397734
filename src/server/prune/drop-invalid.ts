import {
  isEmpty,
  namingValues,
  NetconfErrors,
  nodeAt,
  refusalsIn,
  withNodeAt,
  type Branch,
  type LeafList,
  type List,
  type NetconfError,
  type Path,
} from '../../data/index.js';

/** Rejects with every refusal of a configuration. */
type Check = (root: Branch) => Promise<unknown>;

/** Hears of each node that is left out, and why. */
export type OnLoss = (path: Path, reason: string) => void;

async function refusalsOf(root: Branch, check: Check): Promise<readonly NetconfError[]> {
  try {
    if (!isEmpty(root)) await check(root);
    return [];
  } catch (error) {
    const refusals = refusalsIn(error);
    // A check that ran out of steps has found nothing wrong with the data.
    if (!refusals || refusals.some(({ tag }) => tag === 'resource-denied')) throw error;
    return refusals;
  }
}

/** The least that can be dropped for a refusal: its node, or what holds a node that is missing. */
function culpritsOf({ details: { path = [], appTag } }: NetconfError, root: Branch): Path[] {
  const schema = path.at(-1)?.schema;
  if (appTag === 'too-many-elements' && schema && 'maxElements' in schema) {
    const surplus = [...(nodeAt(root, path) as List | LeafList).values()].slice(schema.maxElements);
    return surplus.map((entry) => [...path.slice(0, -1), { schema, keys: namingValues(entry) }]);
  }
  const isKey = schema?.kind === 'leaf' && schema.isKey;
  let culprit = isKey || appTag === 'too-few-elements' ? path.slice(0, -1) : path;
  while (culprit.length > 0 && nodeAt(root, culprit) === undefined) culprit = culprit.slice(0, -1);
  return culprit.length > 0 ? [culprit] : [];
}

/**
 * `start`, less the nodes that break a constraint, and then less those that depended on them.
 * A refusal that no loss can mend, such as a mandatory leaf at the top, is thrown.
 */
export async function dropInvalid(start: Branch, check: Check, onLoss: OnLoss): Promise<Branch> {
  for (let root = start; ;) {
    const refusals = await refusalsOf(root, check);
    if (refusals.length === 0) return root;
    const found = refusals.flatMap((refusal) =>
      culpritsOf(refusal, root).map((path) => ({ path, reason: refusal.message })),
    );
    // A rule on a container may hold again once the faults inside it are gone.
    const depth = found.reduce((most, { path }) => Math.max(most, path.length), 0);
    const before = root;
    for (const { path, reason } of found) {
      if (path.length < depth || nodeAt(root, path) === undefined) continue;
      root = withNodeAt(root, path, undefined);
      onLoss(path, reason);
    }
    if (root === before) throw new NetconfErrors(refusals);
  }
}
