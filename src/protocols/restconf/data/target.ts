import { formatResourcePath, isWholeList } from '../../../codec/index.js';
import { quoted, shortened } from '../../../base/index.js';
import { nodeAt, type Branch, type Path, type PathStep } from '../../../data/index.js';
import type { Query } from '../../../device/index.js';
import { notFound, type RestconfError } from '../http/restconf-error.js';

/** A datastore, or a node in one, as a URL names it. */
export interface Target {
  readonly datastore: Query['datastore'];
  /** The path of the datastore's URL. */
  readonly base: string;
  readonly path: Path;
}

/** Only `running` has commit numbers, from which entity tags are made. */
export function isVersioned({ datastore, path }: Target): boolean {
  const showsRunning = ['running-with-state', 'running', 'intended'].includes(datastore);
  return showsRunning && path.at(-1)?.schema.config !== false;
}

/** Whether a step's node may be missing although its parent is there and has content. */
export function isOwnLevel({ schema, keys }: PathStep): boolean {
  return keys !== undefined || (schema.kind === 'container' && schema.presence);
}

function lackOf(step: PathStep): string {
  const { schema: node, keys = [] } = step;
  if (isWholeList(step)) return `${node.name} has no entries`;
  if (node.kind === 'leaf-list') return `${node.name} has no value ${quoted(keys[0] ?? '')}`;
  if (node.kind === 'list') {
    const pairs = node.keys.map(({ name }, index) => `${name} ${quoted(keys[index] ?? '')}`);
    return `${node.name} has no entry with ${pairs.join(' and ')}`;
  }
  if (node.kind !== 'container') return `${node.name} is not set`;
  return node.presence ? `${node.name} has not been created` : `${node.name} is empty`;
}

export function shownPath(path: Path): string {
  return shortened(formatResourcePath(path), 1000);
}

/**
 * `absent` is the first step of the path that leads nowhere. This is the answer for a hidden node
 * too, which must not be told from a missing one.
 */
export function missing(path: Path, absent = path.at(-1)): RestconfError {
  return notFound(`${shownPath(path)} does not exist${absent ? `: ${lackOf(absent)}` : ''}`);
}

/** Throws unless `root` has a node at `path`. */
export function requireNode(root: Branch, path: Path): void {
  if (nodeAt(root, path) !== undefined) return;
  const isAbsent = (step: PathStep, index: number) =>
    isOwnLevel(step) && nodeAt(root, path.slice(0, index + 1)) === undefined;
  throw missing(path, path.find(isAbsent));
}
