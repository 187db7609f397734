import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { memo, type Diagnostic } from '../../../base/index.js';
import { moduleNameOfFile, type ModuleSource } from '../module-source.js';
import type { Problems } from '../problems.js';
import { isFolder, readModuleSources, yangFilesIn } from '../read-module-sources.js';
import { argumentOf, type Statement } from '../syntax/statement.js';
import { definesNoNodes, isNewer, type ModuleFile, parseModuleFile } from './module-file.js';

export interface CatalogSources {
  /** The modules to implement. A later one replaces an earlier one of the same name. */
  readonly sources: readonly ModuleSource[];
  /** Modules that are there to be imported. */
  readonly importOnly?: readonly ModuleSource[];
  /** Where other imports are sought, subfolders included, before the importing file's folder. */
  readonly searchPaths?: readonly string[];
  /** The modules that are never implemented, though they can be imported. */
  readonly isExcluded?: (module: string) => boolean;
  /** The files of modules that the server's own code relies on. No other replaces or deviates them. */
  readonly kept?: ReadonlySet<string>;
  /** Told of each folder or file that is read in search of an import, with a way to check it again. */
  readonly onSearch?: (isUnchanged: () => boolean) => void;
}

/** Finds the file that an `import`, `include` or `belongs-to` names. */
export class Catalog {
  /** The file that wins, for each name among the sources. */
  readonly chosen = new Map<string, ModuleFile>();
  readonly #given = new Map<string, ModuleFile[]>();
  readonly #listings = new Map<string, Map<string, string[]>>();
  readonly #read = new Map<string, ModuleFile[]>();
  readonly #missing = new Map<string, Statement>();
  readonly #searchPaths: readonly string[];
  readonly #kept: CatalogSources['kept'];
  readonly #onSearch: CatalogSources['onSearch'];

  constructor(
    { sources, importOnly = [], searchPaths = [], kept, onSearch }: CatalogSources,
    private readonly problems: Problems,
  ) {
    this.#searchPaths = searchPaths;
    this.#kept = kept;
    this.#onSearch = onSearch;
    for (const source of importOnly) this.#add(source);
    for (const source of sources) {
      const file = this.#add(source);
      if (file && this.#replacesEarlier(file)) this.chosen.set(file.name, file);
    }
  }

  find(reference: Statement): ModuleFile | undefined {
    const name = reference.argument;
    const revision = argumentOf(reference.children, 'revision-date');
    const file =
      revision === undefined ? this.#findAny(reference) : this.#findRevision(reference, revision);
    const wanted = revision === undefined ? name : `${name}@${revision}`;
    if (!file && !this.#missing.has(wanted)) this.#missing.set(wanted, reference);
    return file;
  }

  /** One error for all that {@link find} did not find, or one each in a lenient load. */
  reportMissing(): void {
    const missing = [...this.#missing];
    for (const group of this.problems.isLenient ? missing.map((one) => [one]) : [missing]) {
      if (!group[0]) continue;
      const names = group.map(([wanted, { file, line }], index) =>
        index === 0 ? wanted : `${wanted} (for ${file}:${line})`,
      );
      const folders = new Set(group.flatMap(([, reference]) => this.#foldersFor(reference)));
      const places = ['among the given modules', ...[...folders].map((folder) => `in ${folder}`)];
      const [verb, remedy] = names.length > 1 ? ['are', 'their folders'] : ['is', 'its folder'];
      this.problems.error(
        group[0][1],
        `needs ${names.join(', ')}, which ${verb} not ${places.join(' or ')}; add ${remedy} with --path`,
        'module',
      );
    }
  }

  #add(source: ModuleSource): ModuleFile | undefined {
    const file = parseModuleFile(source, this.problems);
    this.#read.set(source.file, file ? [file] : []);
    if (file) memo(this.#given, file.name, () => []).unshift(file);
    return file;
  }

  #replacesEarlier(file: ModuleFile): boolean {
    const earlier = this.chosen.get(file.name);
    if (!earlier) return true;
    if (!this.#kept?.has(earlier.source.file)) {
      const { folder } = file.source;
      return folder === undefined || earlier.source.folder !== folder || !isNewer(earlier, file);
    }
    if (definesNoNodes(earlier) && !isNewer(earlier, file)) return true;
    const [own] = earlier.revisions;
    if (own !== file.revisions[0]) {
      const message = `the server itself implements ${file.name}, so it serves its own revision, ${own ?? 'which has no date'}`;
      this.problems.error(file.statement, message, 'nothing');
    }
    return false;
  }

  #findAny(reference: Statement): ModuleFile | undefined {
    const name = reference.argument;
    return (
      this.chosen.get(name) ??
      newest(this.#given.get(name) ?? []) ??
      newest(this.#onDisk(reference))
    );
  }

  #findRevision(reference: Statement, date: string): ModuleFile | undefined {
    const chosen = this.chosen.get(reference.argument);
    const known = [...(chosen ? [chosen] : []), ...(this.#given.get(reference.argument) ?? [])];
    const isExact = (file: ModuleFile): boolean => file.revisions[0] === date;
    const exact = known.find(isExact) ?? this.#onDisk(reference).find(isExact);
    if (exact) return exact;
    const absent = `revision ${date} of ${reference.argument} is not at hand`;
    // A later revision keeps every definition of those in its history (RFC 7950 11).
    const later = [...known, ...this.#onDisk(reference)].find(({ revisions }) =>
      revisions.includes(date),
    );
    if (later)
      this.problems.warning(reference, `${absent}; using its successor ${later.source.file}`);
    if (later || !this.problems.isLenient) return later;
    const other = this.#findAny(reference);
    if (other) this.problems.error(reference, `${absent}; using ${other.source.file}`, 'nothing');
    return other;
  }

  #foldersFor({ file }: Statement): readonly string[] {
    return existsSync(file) ? [...this.#searchPaths, dirname(file)] : this.#searchPaths;
  }

  #onDisk(reference: Statement): ModuleFile[] {
    return this.#foldersFor(reference)
      .flatMap((folder) => this.#listing(folder).get(reference.argument) ?? [])
      .flatMap((path) => memo(this.#read, path, () => this.#parse(path)))
      .filter(({ name }) => name === reference.argument);
  }

  #listing(folder: string): Map<string, string[]> {
    return memo(this.#listings, folder, () =>
      this.#search(() => filesByModule(folder, this.#searchPaths.includes(folder))),
    );
  }

  #parse(path: string): ModuleFile[] {
    const { problems } = this;
    const { sources, faults } = this.#search(() => {
      const faults: Diagnostic[] = [];
      const onUnreadable = (fault: Diagnostic) => faults.push(fault);
      return {
        sources: readModuleSources(path, { limits: problems.limits, onUnreadable }),
        faults,
      };
    });
    for (const fault of faults) problems.error(fault, fault.message, 'module');
    return sources.flatMap((source) => parseModuleFile(source, problems) ?? []);
  }

  #search<Found>(read: () => Found): Found {
    const found = read();
    this.#onSearch?.(() => isDeepStrictEqual(read(), found));
    return found;
  }
}

function newest(files: readonly ModuleFile[]): ModuleFile | undefined {
  return files.reduce((best, file) => (best && isNewer(file, best) ? file : best), files[0]);
}

export function filesByModule(folder: string, subfolders: boolean): Map<string, string[]> {
  const files = new Map<string, string[]>();
  for (const path of isFolder(folder) ? yangFilesIn(folder, subfolders) : []) {
    memo(files, moduleNameOfFile(path), () => []).push(path);
  }
  return files;
}
