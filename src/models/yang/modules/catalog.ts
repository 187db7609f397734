import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { memo } from '../../../base/util/memo.js';
import type { ModuleSource } from '../module-source.js';
import type { Problems } from '../problems.js';
import { isFolder, readModuleSources, yangFilesIn } from '../read-module-sources.js';
import { argumentOf, type Statement } from '../syntax/statement.js';
import { isNewer, type ModuleFile, parseModuleFile } from './module-file.js';

export interface CatalogSources {
  /** The modules to implement. A later one replaces an earlier one of the same name. */
  readonly sources: readonly ModuleSource[];
  /** Modules that are there to be imported. */
  readonly importOnly?: readonly ModuleSource[];
  /** Where other imports are sought, subfolders included, before the importing file's folder. */
  readonly searchPaths?: readonly string[];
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

  constructor(
    { sources, importOnly = [], searchPaths = [] }: CatalogSources,
    private readonly problems: Problems,
  ) {
    this.#searchPaths = searchPaths;
    for (const source of importOnly) this.#add(source);
    for (const source of sources) {
      const file = this.#add(source);
      if (file && !this.#isOutdated(file)) this.chosen.set(file.name, file);
    }
  }

  find(reference: Statement): ModuleFile | undefined {
    const name = reference.argument;
    const revision = argumentOf(reference.children, 'revision-date');
    const given = this.#given.get(name) ?? [];
    const file =
      revision === undefined
        ? (this.chosen.get(name) ?? newest(given) ?? newest(this.#onDisk(reference)))
        : this.#findRevision(reference, revision, given);
    const wanted = revision === undefined ? name : `${name}@${revision}`;
    if (!file && !this.#missing.has(wanted)) this.#missing.set(wanted, reference);
    return file;
  }

  /** One error for all that {@link find} did not find. */
  reportMissing(): void {
    const references = [...this.#missing.values()];
    const [firstReference] = references;
    if (!firstReference) return;
    const names = [...this.#missing].map(([wanted, { file, line }], index) =>
      index === 0 ? wanted : `${wanted} (for ${file}:${line})`,
    );
    const folders = new Set(references.flatMap((reference) => this.#foldersFor(reference)));
    const places = ['among the given modules', ...[...folders].map((folder) => `in ${folder}`)];
    const [verb, remedy] = names.length > 1 ? ['are', 'their folders'] : ['is', 'its folder'];
    this.problems.error(
      firstReference,
      `needs ${names.join(', ')}, which ${verb} not ${places.join(' or ')}; add ${remedy} with --path`,
    );
  }

  #add(source: ModuleSource): ModuleFile | undefined {
    const file = parseModuleFile(source, this.problems);
    if (file) memo(this.#given, file.name, () => []).unshift(file);
    return file;
  }

  #isOutdated(file: ModuleFile): boolean {
    const earlier = this.chosen.get(file.name);
    const { folder } = file.source;
    return folder !== undefined && earlier?.source.folder === folder && isNewer(earlier, file);
  }

  #findRevision(reference: Statement, date: string, given: ModuleFile[]): ModuleFile | undefined {
    const chosen = this.chosen.get(reference.argument);
    const known = chosen ? [chosen, ...given] : given;
    const isExact = (file: ModuleFile): boolean => file.revisions[0] === date;
    const exact = known.find(isExact) ?? this.#onDisk(reference).find(isExact);
    if (exact) return exact;
    // A later revision keeps every definition of those in its history (RFC 7950 11).
    const later = [...known, ...this.#onDisk(reference)].find(({ revisions }) =>
      revisions.includes(date),
    );
    if (later) {
      const message = `revision ${date} of ${later.name} is not at hand; using its successor ${later.source.file}`;
      this.problems.warning(reference, message);
    }
    return later;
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
      filesByModule(folder, this.#searchPaths.includes(folder)),
    );
  }

  #parse(path: string): ModuleFile[] {
    return readModuleSources(path, { limits: this.problems.limits }).flatMap(
      (source) => parseModuleFile(source, this.problems) ?? [],
    );
  }
}

function newest(files: readonly ModuleFile[]): ModuleFile | undefined {
  return files.reduce((best, file) => (best && isNewer(file, best) ? file : best), files[0]);
}

/** Files are named `module.yang` or `module@revision.yang` (RFC 7950 5.2). */
function filesByModule(folder: string, subfolders: boolean): Map<string, string[]> {
  const files = new Map<string, string[]>();
  for (const path of isFolder(folder) ? yangFilesIn(folder, subfolders) : []) {
    memo(files, basename(path).replace(/(?:@.*)?\.yang$/i, ''), () => []).push(path);
  }
  return files;
}
