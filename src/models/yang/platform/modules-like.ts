import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, readTextFile } from '../../../base/index.js';
import type { ModuleSource } from '../module-source.js';
import type { Listeners } from '../problems.js';
import type { ReadOptions } from '../read-module-sources.js';
import { type ListedModule, type Platform, readPlatform } from './read-platform.js';
import { Release } from './release.js';

export interface PlatformModules {
  readonly sources: readonly ModuleSource[];
  readonly features: ReadonlyMap<string, readonly string[]>;
  readonly capabilities: Platform['capabilities'];
}

export interface LikeOptions extends ReadOptions, Pick<Required<Listeners>, 'onFault'> {
  readonly folders: readonly string[];
  /** True for a module that need not be sought in the folders. */
  readonly isSettled: (module: string) => boolean;
  /** True for one that may be absent from them. */
  readonly isShipped: (module: string) => boolean;
  /** Told how a hello was completed. */
  readonly note: (message: string) => void;
}

/** The modules that a saved hello or YANG library lists, from the folders of a release. */
export function modulesLike(file: string, options: LikeOptions): PlatformModules {
  const { folders, isSettled, isShipped, onFault } = options;
  const platform = readPlatform(file, options.warn);
  const release = new Release(folders, options);
  const { modules, unlisted } = completed(platform, file, release, options);
  const sources: ModuleSource[] = [];
  const features = new Map<string, readonly string[]>();
  const absent: string[] = [];
  // Of two revisions the later source wins, and that must be the implemented one.
  const wanted = modules.filter(({ name }) => !isSettled(name));
  for (const listed of wanted.toSorted((a, b) => Number(a.implemented) - Number(b.implemented))) {
    const { name, revision } = listed;
    const found = release.find(name, revision);
    if (!found && !isShipped(name)) absent.push(name);
    if (!found) continue;
    if (revision !== undefined && found.revision !== revision && !isShipped(name)) {
      const message = `lists revision ${revision} of ${name}, which is not at hand; using ${found.file}`;
      onFault({ file, message, loss: 'nothing' });
    }
    sources.push({ file: found.file, text: found.text, isImportOnly: !listed.implemented });
    if (!found.isSubmodule) features.set(name, listed.features);
  }
  const where = folders.join(' or ');
  if (absent.length > 0 && sources.length + unlisted.length === 0) {
    const message = `none of the modules that it lists, such as ${absent[0] ?? ''}, is in ${where}; give the release's folder with --yang`;
    throw new InputError({ file, message });
  }
  for (const name of absent) {
    onFault({ file, message: `lists ${name}, which is not in ${where}`, loss: 'module' });
  }
  return { sources: [...unlisted, ...sources], features, capabilities: platform.capabilities };
}

/** A hello leaves out YANG 1.1 modules (RFC 7950 5.6.4), and some makers' hellos name no module. */
function completed(
  { modules, capabilities = [], libraryIds }: Platform,
  file: string,
  release: Release,
  { note, isShipped }: LikeOptions,
): { modules: readonly ListedModule[]; unlisted: readonly ModuleSource[] } {
  const ids = capabilities.flatMap((uri) => /:yang-library:.*-id=([^&]+)/.exec(uri)?.[1] ?? []);
  const library = libraryIds.length === 0 ? libraryBeside(file, ids) : undefined;
  if (library !== undefined) {
    note(`${file} refers to a YANG library, so the modules of ${library} are served too`);
    return { modules: [...modules, ...readPlatform(library).modules], unlisted: [] };
  }
  const present = modules.flatMap(({ name, revision }) => release.find(name, revision) ?? []);
  const mayOmit = ids.length > 0 && libraryIds.length === 0 && !present.some((one) => one.isYang11);
  if (modules.length > 0 && !mayOmit) return { modules, unlisted: [] };
  const unlisted = release
    .all()
    .filter(({ isSubmodule, isYang11 }) => !isSubmodule && (isYang11 || modules.length === 0))
    .filter(({ name }) => !isShipped(name))
    .map(({ file: path, text }) => ({ file: path, text, folder: file }));
  if (unlisted.length > 0) {
    const kind = modules.length > 0 ? 'YANG 1.1 modules' : 'modules';
    note(`${file} names no ${kind}, so all ${unlisted.length} of the release are served`);
  }
  return { modules, unlisted };
}

/** The file in the same folder that holds the library with one of these ids. */
function libraryBeside(hello: string, ids: readonly string[]): string | undefined {
  if (ids.length === 0) return undefined;
  const holdsIt = (file: string): boolean => {
    try {
      const text = readTextFile(file);
      if (!ids.some((id) => text.includes(`>${id}<`) || text.includes(`"${id}"`))) return false;
      return readPlatform(file).libraryIds.some((id) => ids.includes(id));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  return readdirSync(dirname(hello), { withFileTypes: true })
    .filter(
      (entry) => /\.(?:xml|json)$/i.test(entry.name) && (entry.isFile() || entry.isSymbolicLink()),
    )
    .map(({ name }) => join(dirname(hello), name))
    .sort()
    .find(holdsIt);
}
