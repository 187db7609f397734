// Why an edit does not fit the tree that it is applied to.
import { quoted } from '../../base/index.js';
import { formatPath } from '../format-path.js';
import { NetconfError } from '../refusal.js';
import type { Path } from '../path.js';

const SEND_WITH_INACTIVE = 'send <with-inactive/> to change or delete it';

export function alreadyExists(path: Path): NetconfError {
  const message = `${formatPath(path)} already exists; use merge or replace to change it`;
  return new NetconfError('data-exists', message, { path });
}

export function nothingToDelete(path: Path): NetconfError {
  const message = `${formatPath(path)} does not exist; use remove to delete it only if it is there`;
  return new NetconfError('data-missing', message, { path });
}

export function noSuchLevel(path: Path): NetconfError {
  const remedy = 'default-operation none creates nothing; give it an operation';
  const message = `${formatPath(path)} does not exist, and ${remedy}`;
  return new NetconfError('data-missing', message, { path });
}

export function hiddenInTheWay(path: Path): NetconfError {
  const message = `${formatPath(path)} exists but is inactive; ${SEND_WITH_INACTIVE}`;
  return new NetconfError('data-exists', message, { path });
}

export function holdsHidden(path: Path): NetconfError {
  const message = `${formatPath(path)} holds inactive nodes, which would be lost; ${SEND_WITH_INACTIVE}`;
  return new NetconfError('operation-failed', message, { path, appTag: 'holds-inactive' });
}

/** RFC 7950 15.7. */
export function missingAnchor(path: Path, where: string, anchor: string): NetconfError {
  const schema = path.at(-1)?.schema;
  const message = `${formatPath(path)} cannot go ${where} ${quoted(anchor)}, which does not exist; name an entry that does`;
  const info = [
    { name: 'bad-attribute', value: schema?.kind === 'list' ? 'key' : 'value' },
    { name: 'bad-element', value: schema?.name ?? '' },
  ];
  return new NetconfError('bad-attribute', message, { path, info, appTag: 'missing-instance' });
}

export function conflictAt(
  path: Path,
  what: string,
  remedy = 'start it again from the present data',
): NetconfError {
  const message = `${formatPath(path)} ${what} since this change began; ${remedy}`;
  return new NetconfError('operation-failed', message, { path, appTag: 'conflict' });
}
