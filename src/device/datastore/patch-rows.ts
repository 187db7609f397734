// A patch can be longer than a string, so only its first piece is stored with its owner. The others
// are rows of their own, and each piece that has a successor ends with a line that says so.
import type { Patch } from '../../data/index.js';
import type { Store, Write } from '../../storage/index.js';
import { SPACES } from './spaces.js';

/** No row's key starts with `+`. */
const CONTINUED = '\n+\n';

/** The row that holds a patch's first piece. */
export interface PatchOwner {
  readonly space: string;
  readonly key: string;
}

const pieceKey = ({ space, key }: PatchOwner, index: number): string => `${index} ${space} ${key}`;

export function storedPiece(patch: Patch, index = 0): string | undefined {
  const piece = patch[index];
  return piece !== undefined && index + 1 < patch.length ? piece + CONTINUED : piece;
}

/** Stores the pieces of `patch` but the first, in place of those of a patch of `earlierPieces`. */
export function laterPieceRows(owner: PatchOwner, patch: Patch, earlierPieces = 0): Write[] {
  const rows: Write[] = [];
  for (let index = 1; index < Math.max(patch.length, earlierPieces); index++) {
    rows.push({
      space: SPACES.pieces,
      key: pieceKey(owner, index),
      value: storedPiece(patch, index),
    });
  }
  return rows;
}

/** The rows that make `patch` the whole value of `owner`. With no pieces, they delete it. */
export function patchRows(owner: PatchOwner, patch: Patch, earlierPieces = 0): Write[] {
  return [{ ...owner, value: storedPiece(patch) }, ...laterPieceRows(owner, patch, earlierPieces)];
}

/** Undefined if there is no such patch, or it was deleted while it was being read. */
export async function readPatch(
  store: Store,
  owner: PatchOwner,
  firstPiece?: string,
): Promise<Patch | undefined> {
  const pieces: string[] = [];
  let piece = firstPiece ?? (await store.get(owner.space, owner.key));
  while (piece?.endsWith(CONTINUED)) {
    pieces.push(piece.slice(0, -CONTINUED.length));
    piece = await store.get(SPACES.pieces, pieceKey(owner, pieces.length));
  }
  return piece === undefined ? undefined : [...pieces, piece];
}

/** The space of the row that owns the piece with this key. */
export const ownerSpaceOf = (key: string): string | undefined => key.split(' ', 2)[1];
