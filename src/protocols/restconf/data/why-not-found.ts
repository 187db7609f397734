// Why a GET found nothing. The reads obey access control, so a hidden node seems to be missing.
import { isWholeList } from '../../../codec/index.js';
import { nodeAt, type Branch, type Collection, type Path } from '../../../data/index.js';
import type { Query, View } from '../../../device/index.js';
import { notFound, type RestconfError } from '../http/restconf-error.js';
import type { Call } from '../resource.js';
import { isOwnLevel, missing, shownPath, type Target } from './target.js';

const FILTERS = ['content', 'fields', 'with-defaults'];

/** The node at `path`, or the entries of the list there. */
export function nodesAt(root: Branch, path: Path): Iterable<unknown> {
  const found = nodeAt(root, path);
  if (found === undefined) return [];
  return isWholeList(path.at(-1)) ? (found as Collection<unknown>).values() : [found];
}

export function hasState({ datastore }: Target): boolean {
  return datastore === 'running-with-state' || datastore === 'operational';
}

export async function whyNotFound(
  target: Target,
  { device, parameters }: Call,
  read: (query: Query) => Promise<View>,
): Promise<RestconfError> {
  const { datastore, path } = target;
  if (path.at(-1)?.schema.config === false) {
    const isState = `${shownPath(path)} is state`;
    if (!hasState(target))
      return notFound(`${isState}, which ${datastore} does not hold; read it from operational`);
    if (parameters.get('content') === 'config')
      return notFound(`${isState}, which content=config leaves out`);
  }
  async function exists(at: Path): Promise<boolean> {
    const node = at.at(-1)?.schema;
    const defaults = node && 'type' in node ? 'report-all' : 'explicit';
    const { root } = await read({ datastore, select: device.select.path(at), depth: 1, defaults });
    return nodeAt(root, at) !== undefined;
  }
  for (const [index, step] of path.slice(0, -1).entries()) {
    if (isOwnLevel(step) && !(await exists(path.slice(0, index + 1)))) return missing(path, step);
  }
  const filters = FILTERS.filter((name) => parameters.get(name) !== undefined);
  if (filters.length === 0 || !(await exists(path))) return missing(path);
  return notFound(`${shownPath(path)} exists, but ${filters.join(' or ')} leaves all of it out`);
}
