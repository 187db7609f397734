import { InputError, quoted } from '../../base/index.js';

/** Raised when what is stored changes in a way that an earlier release would misread. */
export const FORMAT_VERSION = 2;

/** The version of an LMDB store while it has a journal. In all else it is as version 2. */
export const JOURNAL_VERSION = 3;

/** Version 1 has no checksums. A store of that version is upgraded before it is written to. */
export type FormatVersion = 1 | typeof FORMAT_VERSION | typeof JOURNAL_VERSION;

/** Gives the version that was `found` in `place`, or refuses one that this release cannot read. */
export function checkFormatVersion(
  found: string | undefined,
  place: string,
  latest: FormatVersion = FORMAT_VERSION,
): FormatVersion {
  if (found === '1') return 1;
  if (found === String(FORMAT_VERSION)) return FORMAT_VERSION;
  if (found === String(latest)) return latest;
  if (found !== undefined && Number(found) > latest) {
    throw new InputError(
      `${place} has format version ${Number(found)}, and this release reads up to version ${latest}; ` +
        'upgrade Lockstep. If no later release wrote it, it is damaged: restore a backup',
    );
  }
  const mark = found === undefined ? 'no format version' : `the format version ${quoted(found)}`;
  throw new InputError(
    `${place} is damaged or was not written by Lockstep: it has ${mark}; restore a backup, or choose another place`,
  );
}
