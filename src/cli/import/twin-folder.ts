import { existsSync, readFileSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../base/index.js';
import { makePrivateFolder, OWNER_ONLY } from '../../storage/index.js';

export const SETTINGS_FILE = 'settings.yaml';
/** The first line of the settings. It marks a folder that a later import may write over. */
export const TWIN_MARK = '# Written by lockstep import.';

const PARTS = ['yang', 'hello.xml', 'config.xml', 'state.xml', 'report.txt', SETTINGS_FILE];

/** A twin is put together in a folder of its own, and takes its place only when it loads. */
export class TwinFolder {
  private constructor(
    private readonly out: string,
    readonly draft: string,
  ) {}

  static async begin(out: string): Promise<TwinFolder> {
    const settings = join(out, SETTINGS_FILE);
    const isTwin = existsSync(settings) && readFileSync(settings, 'utf8').startsWith(TWIN_MARK);
    const taken = PARTS.find((name) => existsSync(join(out, name)));
    if (taken !== undefined && !isTwin) {
      throw new InputError(
        `${join(out, taken)} is there already, and is no twin's; choose another --out`,
      );
    }
    await makePrivateFolder(out);
    return new TwinFolder(out, await mkdtemp(join(out, '.import-')));
  }

  /** A configuration holds secrets, so every file is for its owner alone. */
  async write(name: string, content: string | Iterable<string>): Promise<void> {
    const file = join(this.draft, name);
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    await writeFile(file, content, { mode: OWNER_ONLY });
  }

  async publish(): Promise<void> {
    for (const name of PARTS) {
      await rm(join(this.out, name), { recursive: true, force: true });
      await rename(join(this.draft, name), join(this.out, name));
    }
  }

  discardDraft(): Promise<void> {
    return rm(this.draft, { recursive: true, force: true });
  }
}
