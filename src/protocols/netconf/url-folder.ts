import { randomUUID } from 'node:crypto';
import { constants, realpathSync, statSync } from 'node:fs';
import {
  type FileHandle,
  lstat,
  open,
  realpath,
  rename,
  rm,
  unlink,
  writeFile,
} from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { errorCode, InputError, quoted } from '../../base/index.js';
import { NetconfError } from '../../data/index.js';
import { invalidParameter } from '../../device/index.js';

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** RFC 6241's examples write `file://NAME`, so what follows the slashes is all path. */
function pathIn(url: string): string {
  const [, encoded] = /^file:(?:\/\/(?:localhost(?=\/))?)?([^?#]*)$/i.exec(url.trim()) ?? [];
  try {
    const path = decodeURIComponent(encoded ?? '');
    if (/[^/]$/.test(path) && !path.includes('\0')) return path;
  } catch {
    // The refusal below covers a bad escape too.
  }
  throw invalidParameter(`${quoted(url)} is not the URL of a file; write file:///NAME`);
}

/** A refusal that shows the client its own URL, and none of the server's paths. */
function refusalFor(url: string, error: unknown): unknown {
  const code = errorCode(error);
  if (typeof code !== 'string') return error;
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    return invalidParameter(`${quoted(url)} names a file or folder that the device does not have`);
  }
  const tag = code === 'ENOSPC' || code === 'EDQUOT' ? 'resource-denied' : 'operation-failed';
  return new NetconfError(tag, `the device cannot use ${quoted(url)}: ${code}`);
}

async function withFile<T>(
  opening: Promise<FileHandle>,
  use: (file: FileHandle) => Promise<T>,
): Promise<T> {
  const file = await opening;
  return use(file).finally(() => file.close());
}

/** The one folder that `file:` URLs can reach (RFC 6241 8.8). It is the root of their paths. */
export class UrlFolder {
  private readonly named: string;
  private readonly real: string;

  constructor(
    folder: string,
    private readonly maxBytes: number,
  ) {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
      throw new InputError({
        file: folder,
        message: 'is no folder; create it, or change urlFolder',
      });
    }
    [this.named, this.real] = [resolve(folder), realpathSync(folder)];
  }

  /** `admit` is told the size first, and may refuse. */
  read(url: string, admit: (bytes: number) => void): Promise<Buffer> {
    return this.at(url, (path) =>
      withFile(open(path, constants.O_RDONLY | constants.O_NOFOLLOW), async (file) => {
        const { size } = await file.stat();
        if (size > this.maxBytes) {
          throw new NetconfError('too-big', `${quoted(url)} has over ${this.maxBytes} bytes`);
        }
        admit(size);
        return file.readFile();
      }),
    );
  }

  /** The file is replaced whole or not at all, and only its owner can read it. */
  write(url: string, content: Iterable<string | Buffer>): Promise<void> {
    return this.at(url, async (path) => {
      const partial = join(dirname(path), `.${randomUUID()}.partial`);
      try {
        await withFile(open(partial, 'wx', 0o600), (file) =>
          writeFile(file, content).then(() => file.sync()),
        );
        await rename(partial, path);
        await withFile(open(dirname(path), 'r'), (folder) => folder.sync());
      } finally {
        await rm(partial, { force: true });
      }
    });
  }

  delete(url: string): Promise<void> {
    return this.at(url, unlink);
  }

  private async at<T>(url: string, use: (path: string) => Promise<T>): Promise<T> {
    const given = pathIn(url);
    const denied = (why: string) => new NetconfError('access-denied', `${quoted(url)} ${why}`);
    const root = isAbsolute(given) && [this.named, this.real].find((each) => isInside(each, given));
    const path = join(this.real, root ? relative(root, given) : given);
    if (given.split('/').includes('..')) throw denied('has "..", which may not be used');
    try {
      const folder = await realpath(dirname(path));
      if (path === this.real || !isInside(this.real, folder))
        throw denied("is outside the device's folder");
      const file = join(folder, basename(path));
      const found = await lstat(file).catch(() => undefined);
      if (found && !found.isFile()) throw denied('is not a plain file');
      return await use(file);
    } catch (error) {
      throw refusalFor(url, error);
    }
  }
}
