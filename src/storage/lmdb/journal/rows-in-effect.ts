import { memo, type Paced } from '../../../base/index.js';
import type { StoredRow } from '../../storage.js';
import type { FileCheck } from '../check/file-check.js';
import { JOURNAL_SPACE } from '../layout.js';
import { decodeStoredRow } from '../row-codec.js';
import { lostPiece, parseRange, pieceKey, RANGE_KEY } from './journal-rows.js';
import { decodePiece } from './pieces.js';

type ChangesBySpace = Map<string, Map<string, string | undefined>>;

function changesOf(journal: ReadonlyMap<string, string>, file: string): ChangesBySpace {
  const changes: ChangesBySpace = new Map();
  const { first, end } = parseRange(journal.get(RANGE_KEY));
  for (let number = first; number < end; number++) {
    const piece = journal.get(pieceKey(number)) ?? lostPiece(file, number);
    for (const { space, key, value } of decodePiece(piece)) {
      memo(changes, space, () => new Map<string, string | undefined>()).set(key, value);
    }
  }
  return changes;
}

/** Checks a device's tree, and gives `take` its rows as they will be once its journal is folded. */
export function* rowsInEffect(
  check: FileCheck,
  tree: string,
  take: (row: StoredRow) => void,
): Paced<void> {
  const journal = new Map<string, string>();
  let changes: ChangesBySpace | undefined;
  const allChanges = (): ChangesBySpace => (changes ??= changesOf(journal, check.file));
  // The journal's space sorts before every other, so it is whole by the time it is needed.
  yield* check.tree(tree, (storedKey, storedValue) => {
    const row = decodeStoredRow(storedKey, storedValue);
    if (row.space === JOURNAL_SPACE) journal.set(row.key, row.value);
    else if (!allChanges().get(row.space)?.has(row.key)) take(row);
  });
  for (const [space, values] of allChanges()) {
    for (const [key, value] of values) {
      if (value !== undefined) take({ space, key, value });
      yield;
    }
  }
}
