import { fstatSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { errorCode, messageOf } from '../../../base/index.js';
import { StoreError } from '../../store.js';
import { PAGE_BYTES } from '../check/header.js';
import type { LmdbFile } from '../open-file.js';

const FULL_DISK_CODES = new Set<unknown>(['ENOSPC', 'EDQUOT', 'EFBIG']);
const PAGES_PER_WRITE = 1024;
/** Growing by more than is asked for keeps most flushes free of file-system metadata. */
const SPARE_PAGES = 32;
const MOST_IDLE_PAGES = 8192;

export function diskIsFull(missingBytes: number, cause?: unknown): StoreError {
  const message = `the disk is full; free at least ${Math.ceil(missingBytes / 1024)} KiB on it`;
  return new StoreError('full', message, { cause });
}

export function growthFailure(cause: unknown, bytes: number): StoreError {
  if (!FULL_DISK_CODES.has(errorCode(cause))) {
    return new StoreError('unavailable', `the store cannot grow: ${messageOf(cause)}`, { cause });
  }
  return diskIsFull(bytes, cause);
}

export function usedPages(file: LmdbFile): number {
  return (file.getStats() as { lastPageNumber: number }).lastPageNumber + 1;
}

/**
 * The zeros at the end of an LMDB file. The file system has allocated them already, so LMDB
 * can overwrite them however full the disk is. Use it only while no commit is being written.
 */
export class Headroom {
  /** The file is at least this long, since nobody else shortens it. */
  #knownPages = 0;

  private constructor(private readonly handle: FileHandle) {}

  static async open(file: string): Promise<Headroom> {
    return new Headroom(await open(file, 'r+'));
  }

  get filePages(): number {
    return Math.floor(fstatSync(this.handle.fd).size / PAGE_BYTES);
  }

  /** Makes the file at least `pages` long, or leaves it as it was and rejects. */
  async growTo(pages: number): Promise<void> {
    if (this.#knownPages >= pages) return;
    const before = (this.#knownPages = this.filePages);
    if (before >= pages) return;
    try {
      await this.#fill(before, pages + SPARE_PAGES);
    } catch (cause) {
      if (this.filePages >= pages) return;
      await this.handle.truncate(before * PAGE_BYTES);
      throw growthFailure(cause, (pages - before) * PAGE_BYTES);
    }
  }

  /** Gives back what a very large write set aside and did not use. */
  async shrinkTo(pages: number): Promise<void> {
    if (this.filePages - pages >= MOST_IDLE_PAGES) await this.cutTo(pages + SPARE_PAGES);
  }

  async cutTo(pages: number): Promise<void> {
    this.#knownPages = 0;
    if (this.filePages > pages) await this.handle.truncate(pages * PAGE_BYTES);
  }

  /** Writes the zeros out, which otherwise the next commit has to wait for. */
  async flush(): Promise<void> {
    try {
      await this.handle.datasync();
    } catch (cause) {
      throw growthFailure(cause, PAGE_BYTES);
    }
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  async #fill(fromPage: number, toPage: number): Promise<void> {
    const zeros = Buffer.alloc(Math.min(toPage - fromPage, PAGES_PER_WRITE) * PAGE_BYTES);
    const end = toPage * PAGE_BYTES;
    for (let position = fromPage * PAGE_BYTES; position < end;) {
      const length = Math.min(zeros.length, end - position);
      position += (await this.handle.write(zeros, 0, length, position)).bytesWritten;
    }
  }
}
