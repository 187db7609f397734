import { formatResourcePath } from '../../../codec/index.js';
import { shortened } from '../../../base/index.js';
import type { Path } from '../../../data/index.js';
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

/** The answer for a hidden node too, which must not be told from a missing one. */
export function missing(path: Path): RestconfError {
  return notFound(`${shortened(formatResourcePath(path), 1000)} does not exist`);
}
