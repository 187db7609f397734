import { memo } from '../../../base/index.js';
import { moduleNameOfFile, type ModuleSource } from '../module-source.js';
import { readModuleSources, type ReadOptions, yangFilesIn } from '../read-module-sources.js';
import { type Header, headerOf } from './header.js';

export type ReleaseFile = ModuleSource & Header;

/** The module files below some folders. A file is read only when it may be the one that is sought. */
export class Release {
  readonly #paths: readonly string[];
  readonly #byFileName = new Map<string, string[]>();
  readonly #read = new Map<string, ReleaseFile[]>();

  constructor(
    folders: readonly string[],
    private readonly options: ReadOptions,
  ) {
    this.#paths = folders.flatMap((folder) => yangFilesIn(folder, true));
    for (const path of this.#paths)
      memo(this.#byFileName, moduleNameOfFile(path), () => []).push(path);
  }

  /** That revision of a module, or else the newest that there is. */
  find(name: string, revision: string | undefined): ReleaseFile | undefined {
    const paths = this.#byFileName.get(name) ?? this.#paths.filter((path) => path.includes(name));
    const files = paths.flatMap((path) => this.#file(path)).filter((file) => file.name === name);
    const newestFirst = files.toSorted((a, b) =>
      (b.revision ?? '').localeCompare(a.revision ?? ''),
    );
    return files.find((file) => file.revision === revision) ?? newestFirst[0];
  }

  all(): ReleaseFile[] {
    return this.#paths.flatMap((path) => this.#file(path));
  }

  #file(path: string): ReleaseFile[] {
    return memo(this.#read, path, () =>
      readModuleSources(path, this.options).map((source) => ({ ...source, ...headerOf(source) })),
    );
  }
}
