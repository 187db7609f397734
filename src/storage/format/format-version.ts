import { InputError } from '../../base/text/input-error.js';
import { quoted } from '../../base/text/printable.js';

/** Raised when what is stored changes in a way that an earlier release would misread. */
export const FORMAT_VERSION = 1;

/** Refuses `place` unless the version that was `found` in it is one that this release reads. */
export function checkFormatVersion(found: string | undefined, place: string): void {
  if (found === String(FORMAT_VERSION)) return;
  if (found !== undefined && Number(found) > FORMAT_VERSION) {
    throw new InputError(
      `${place} has format version ${Number(found)}, and this release reads version ${FORMAT_VERSION}; upgrade Lockstep`,
    );
  }
  const mark = found === undefined ? 'no format version' : `the format version ${quoted(found)}`;
  throw new InputError(`${place} was not written by Lockstep: it has ${mark}`);
}
