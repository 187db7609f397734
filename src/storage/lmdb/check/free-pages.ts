// LMDB lists the pages that each transaction freed, and writes over them without looking.
import type { Paced } from '../../../base/index.js';
import { damagedFile } from './damaged-file.js';
import { longAt } from './header.js';
import type { KeyOrder, PageReader, RawRow } from './page-reader.js';

const LONG = 8;

const BY_TRANSACTION: KeyOrder = (a, b) =>
  a.keyEnd - a.start === LONG && b.keyEnd - b.start === LONG
    ? longAt(a.bytes, a.start) - longAt(b.bytes, b.start)
    : 0;

/** A list is a count, then page numbers. 0 is a gap, and -N says that N pages start at the next. */
function takeListed(reader: PageReader, { bytes, start, keyEnd, end, flags }: RawRow): void {
  const wrong = () => damagedFile(reader.file, 'the list of free pages makes no sense');
  if (flags !== 0 || keyEnd - start !== LONG || end - keyEnd < LONG) throw wrong();
  const [transaction, last] = [longAt(bytes, start), keyEnd + longAt(bytes, keyEnd) * LONG];
  if (transaction < 1 || transaction > reader.header.transaction) throw wrong();
  if (last < keyEnd || last + LONG > end) throw wrong();
  for (let at = keyEnd + LONG; at <= last; at += LONG) {
    const entry = longAt(bytes, at);
    if (entry > 0) reader.take(entry);
    else if (entry < 0) {
      if ((at += LONG) > last) throw wrong();
      reader.take(longAt(bytes, at), -entry);
    }
  }
}

/** Refuses a list of free pages that names a page in use, or one page twice. */
export function checkFreePages(reader: PageReader): Paced<void> {
  return reader.walk(reader.header.freePages, (row) => takeListed(reader, row), BY_TRANSACTION);
}
