import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { link, mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { errorCode } from '../base/index.js';

export const OWNER_ONLY = 0o600;

export async function makePrivateFolder(folder: string): Promise<void> {
  const firstMade = await mkdir(folder, { recursive: true, mode: 0o700 });
  if (firstMade === undefined) return;
  const existing = dirname(resolve(firstMade));
  for (let made = resolve(folder); made.length > existing.length; made = dirname(made)) {
    await flush(dirname(made));
  }
}

/** Flushes a file, or the names in a folder. */
async function flush(path: string): Promise<void> {
  // Windows cannot flush through a handle that only reads, and NTFS journals names itself.
  if (process.platform === 'win32') return;
  const handle = await open(path, 'r');
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Whether a file is one that a crash left half written. */
export const isDraft = (name: string): boolean => name.endsWith('.tmp');

type Filler = (path: string) => Promise<void>;
type Content = string | Buffer | AsyncIterable<string> | Filler;

async function publish(path: string, content: Content, move: typeof rename): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    if (typeof content === 'function') await content(draft);
    else await writeFile(draft, content, { mode: OWNER_ONLY });
    await flush(draft);
    await move(draft, path);
    await flush(dirname(path));
  } finally {
    await rm(draft, { force: true });
  }
}

/** Replaces a file. After a crash it holds all of the old content or all of the new. */
export function replacePrivateFile(path: string, content: Content): Promise<void> {
  return publish(path, content, rename);
}

/** Removes a file for good: a power cut does not bring it back. */
export async function removeFile(path: string): Promise<void> {
  if (!existsSync(path)) return;
  await rm(path, { force: true });
  await flush(dirname(path));
}

/** Creates a whole file, unless another process gets there first. */
export async function createPrivateFile(path: string, content: Content): Promise<void> {
  try {
    await publish(path, content, link);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
}
