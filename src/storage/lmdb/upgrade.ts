import { FORMAT_VERSION } from '../format/format-version.js';
import { FORMAT_KEY } from './layout.js';
import type { LmdbFile } from './open-file.js';
import { hasChecksums, type Table } from './table.js';

/** Every page is copied, and the longer rows may split it or move to pages of their own. */
export const UPGRADE_PAGES_PER_PAGE = 3;

/** Takes a file from format version 1 to 2. It is one transaction, so a crash leaves either. */
export function upgradeFile(file: LmdbFile, tables: readonly Table[]): void {
  file.transactionSync(() => {
    if (hasChecksums(file)) return;
    for (const table of tables) table.addChecksums();
    file.putSync(FORMAT_KEY, String(FORMAT_VERSION));
  });
}
