// From format version 1 to 2. A file is upgraded in one transaction, so a crash leaves either.
import { InputError } from '../../base/index.js';
import { FORMAT_VERSION } from '../format/format-version.js';
import { FORMAT_KEY, logFile } from './layout.js';
import type { LmdbFile } from './open-file.js';
import { isAnySeatTaken } from './seats.js';
import { usedPages, type Headroom } from './space/headroom.js';
import { hasChecksums, Table } from './table.js';

/** Every page is copied, and the longer rows may split it or move to pages of their own. */
const PAGES_PER_PAGE = 3;

function addChecksums(file: LmdbFile, tables: readonly Table[]): void {
  file.transactionSync(() => {
    if (hasChecksums(file)) return;
    for (const table of tables) table.addChecksums();
    file.putSync(FORMAT_KEY, String(FORMAT_VERSION));
  });
}

/** `tables` are all those of the file, whether or not their devices are served. */
export async function upgradeStore(file: LmdbFile, headroom: Headroom, tables: readonly Table[]) {
  // The unused pages may be promised to prepared transactions, so the upgrade gets its own.
  const unusedPages = headroom.filePages - usedPages(file);
  await headroom.growTo(headroom.filePages + PAGES_PER_PAGE * usedPages(file));
  addChecksums(file, tables);
  await headroom.shrinkTo(usedPages(file) + unusedPages);
}

/** Refuses while a coordinator of the earlier release is at work, as it writes no checksums. */
export async function upgradeLog(file: LmdbFile, folder: string): Promise<void> {
  const isOld = () => !file.transactionSync(() => hasChecksums(file));
  // One of this release takes its seat only after it has upgraded the file.
  if (isOld() && (await isAnySeatTaken(folder)) && isOld()) {
    throw new InputError(
      `an earlier release of Lockstep is using ${logFile(folder)}; let it finish, and try again`,
    );
  }
  addChecksums(file, [new Table(logFile(folder), file)]);
}
