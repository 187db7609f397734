import type { Mib } from '../library/mib.js';
import type { Revision } from '../smi/definitions.js';

/** RFC 2578 section 2: a year of two digits is in the 1900s. */
function isoDate(written: string): string | undefined {
  const [, century = '19', year, month, day] =
    /^(19|20)?(\d\d)(\d\d)(\d\d)\d{4}Z?$/i.exec(written.trim()) ??
    /^(19|20)(\d\d)-?(\d\d)-?(\d\d)/.exec(written.trim()) ??
    [];
  const date = `${century}${year ?? ''}-${month ?? ''}-${day ?? ''}`;
  const time = Date.parse(date);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(date) ? date : undefined;
}

/** The REVISION clauses and LAST-UPDATED, newest first and one a day (RFC 6643 4.1). */
export function revisionsOf(mib: Mib): Revision[] {
  const identity = mib.definitions.find((definition) => definition.kind === 'module');
  const byDate = new Map<string, Revision>();
  for (const revision of identity?.revisions ?? []) {
    const date = isoDate(revision.date);
    if (date !== undefined && !byDate.has(date)) byDate.set(date, { ...revision, date });
  }
  return [...byDate.values()].sort((a, b) => (a.date < b.date ? 1 : -1));
}
