import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf, readTextFile, type Diagnostic } from '../../base/index.js';
import { DEFAULT_YANG_LIMITS, type YangLimits } from './limits.js';
import type { ModuleSource } from './module-source.js';
import { yangOfYin } from './syntax/yin.js';

export interface ReadOptions {
  /** Whether a folder's subfolders are read too. */
  readonly subfolders?: boolean;
  readonly limits?: Partial<YangLimits>;
  readonly warn?: (warning: Diagnostic) => void;
  /** Picks among the files of a folder, before they are read. */
  readonly isWanted?: (file: string) => boolean;
  /** Told of a file that cannot be read as text, which is then skipped. */
  readonly onUnreadable?: (fault: Diagnostic) => void;
}

/** The YANG text of a YANG or YIN file, or of each one in a folder. */
export function readModuleSources(path: string, options: ReadOptions = {}): ModuleSource[] {
  const { subfolders = false, isWanted = () => true } = options;
  if (!isFolder(path)) return readModuleFile(path, options);
  const files = yangFilesIn(path, subfolders);
  if (files.length === 0) {
    throw new InputError({
      file: path,
      message: 'this folder holds no .yang file, and no .yin file',
    });
  }
  return files
    .filter(isWanted)
    .flatMap((file) => readModuleFile(file, options))
    .map((source) => ({ ...source, folder: path }));
}

function readModuleFile(file: string, { limits, warn, onUnreadable }: ReadOptions): ModuleSource[] {
  const maxBytes = limits?.maxFileBytes ?? DEFAULT_YANG_LIMITS.maxFileBytes;
  try {
    const text = readTextFile(file, { maxBytes, warn });
    return [{ file, text: /\.yin$/i.test(file) ? yangOfYin(text, file) : text }];
  } catch (error) {
    if (!onUnreadable || !(error instanceof InputError)) throw error;
    error.diagnostics.forEach((fault) => onUnreadable(fault));
    return [];
  }
}

/** The modules of a folder by name, then those of its subfolders. YANG is preferred to its YIN twin. */
export function yangFilesIn(folder: string, subfolders: boolean): string[] {
  const entries = entriesOf(folder)
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const names = new Set(entries.map(({ name }) => name));
  const isModule = (name: string): boolean =>
    /\.yang$/i.test(name) || (/\.yin$/i.test(name) && !names.has(name.replace(/yin$/i, 'yang')));
  const files = entries.filter((entry) => isModule(entry.name) && !entry.isDirectory());
  const nested = entries
    .filter((entry) => subfolders && entry.isDirectory())
    .flatMap(({ name }) => yangFilesIn(join(folder, name), true));
  return files.map(({ name }) => join(folder, name)).concat(nested);
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (cause) {
    const message = `cannot read this folder: ${messageOf(cause)}`;
    throw new InputError({ file: folder, message }, { cause });
  }
}
