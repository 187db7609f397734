import { parse } from 'node:path';
import { InputError, memo, readTextFile } from '../../../base/index.js';
import { findModules, type ModuleText } from '../smi/find-modules.js';
import { filesIn } from './files-in.js';

export interface Folder {
  readonly path: string;
  /** How many levels of subfolders count. */
  readonly depth: number;
}

export interface ModuleFile extends ModuleText {
  readonly file: string;
}

/** The folders in which imports are looked for. A module is known by its text, not its file name. */
export class SearchPath {
  private listed: string[] | undefined;
  private readonly read = new Map<string, readonly ModuleFile[]>();

  constructor(
    readonly folders: readonly Folder[],
    private readonly maxBytes: number,
  ) {}

  find(name: string): ModuleFile | undefined {
    const namesakes = this.files.filter(
      (file) => parse(file).name.toLowerCase() === name.toLowerCase(),
    );
    for (const file of namesakes.concat(this.files)) {
      const module = this.modulesIn(file).find((candidate) => candidate.name === name);
      if (module) return module;
    }
    return undefined;
  }

  all(): ModuleFile[] {
    return this.files.flatMap((file) => this.modulesIn(file));
  }

  private get files(): string[] {
    return (this.listed ??= this.folders.flatMap(({ path, depth }) => filesIn(path, depth)));
  }

  private modulesIn(file: string): readonly ModuleFile[] {
    return memo(this.read, file, () => this.readModules(file));
  }

  private readModules(file: string): ModuleFile[] {
    try {
      const text = readTextFile(file, { maxBytes: this.maxBytes });
      return findModules(text).map((module) => ({ ...module, file }));
    } catch (error) {
      // A folder may hold anything; a file that is not readable text is not the module sought.
      if (error instanceof InputError) return [];
      throw error;
    }
  }
}
