import { readdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { errorCode } from '../../base/index.js';
import {
  createPrivateFile,
  isDraft,
  makePrivateFolder,
  removeFile,
  replacePrivateFile,
} from '../private-files.js';
import type { Secrets } from './secrets.js';

function unlessMissing(error: unknown): undefined {
  if (errorCode(error) !== 'ENOENT') throw error;
  return undefined;
}

/** One file for each secret. The folder is made by the first write. */
export class FolderSecrets implements Secrets {
  constructor(private readonly folder: string) {}

  get(name: string): Promise<string | undefined> {
    return readFile(join(this.folder, name), 'utf8').catch(unlessMissing);
  }

  async set(name: string, value: string | undefined): Promise<void> {
    if (value === undefined) await removeFile(join(this.folder, name));
    else await replacePrivateFile(await this.#placeFor(name), value);
  }

  async create(name: string, value: string): Promise<string> {
    await createPrivateFile(await this.#placeFor(name), value);
    return (await this.get(name)) ?? value;
  }

  async list(group: string): Promise<string[]> {
    const names = await readdir(join(this.folder, group)).catch(unlessMissing);
    return names?.filter((name) => !isDraft(name)) ?? [];
  }

  async #placeFor(name: string): Promise<string> {
    const path = join(this.folder, name);
    await makePrivateFolder(dirname(path));
    return path;
  }
}
