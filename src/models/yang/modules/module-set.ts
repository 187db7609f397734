import { suggestion } from '../../../base/index.js';
import type { Loss, Problems } from '../problems.js';
import type { Module } from '../schema.js';
import { all, first, type Statement, topOf } from '../syntax/statement.js';
import { Catalog, type CatalogSources } from './catalog.js';
import type { FileScope, LinkedModule } from './linked-module.js';
import { Linker } from './linker.js';

/** The given modules and all that they import, with the meaning of each file's prefixes. */
export class ModuleSet {
  /** In every revision that is used. */
  readonly all: readonly LinkedModule[];
  /** Those that were asked for. */
  readonly given = new Set<LinkedModule>();
  /** The revision of each module that was asked for, or else its newest. */
  readonly named = new Map<string, LinkedModule>();
  readonly #scopes: ReadonlyMap<Statement, FileScope>;
  readonly #rules: Pick<CatalogSources, 'isExcluded' | 'kept'>;

  constructor(
    sources: CatalogSources,
    private readonly problems: Problems,
  ) {
    this.#rules = { isExcluded: sources.isExcluded, kept: sources.kept };
    const catalog = new Catalog(sources, problems);
    problems.stopIfAny();
    const linker = new Linker(catalog, problems);
    const chosen = new Set<LinkedModule>();
    for (const file of catalog.chosen.values()) {
      const belongsTo = file.statement.keyword === 'submodule' && ownerOf(file.statement, problems);
      if (sources.isExcluded?.(belongsTo ? belongsTo.argument : file.name)) continue;
      const module =
        belongsTo === false ? linker.link(file) : belongsTo && linker.follow(belongsTo);
      if (module) chosen.add(module);
      if (module && !file.source.isImportOnly) this.given.add(module);
    }
    catalog.reportMissing();
    problems.stopIfAny();
    this.all = linker.modules;
    this.#scopes = linker.scopes;
    this.#chooseRevisions(chosen);
    this.#checkNamespaces();
  }

  scopeOf(statement: Statement): FileScope {
    const scope = this.#scopes.get(topOf(statement));
    if (!scope) throw new Error(`${statement.file} was never linked`);
    return scope;
  }

  /** The module that `prefix` stands for where `statement` is written; '' is that module itself. */
  moduleAt(statement: Statement, prefix: string, loss?: Loss): LinkedModule | undefined {
    const { owner, prefixes, missing } = this.scopeOf(statement);
    const module = prefix === '' ? owner : prefixes.get(prefix);
    if (module) return module;
    if (missing.has(prefix)) {
      this.problems.error(
        statement,
        `${statement.keyword} needs the missing module of prefix ${prefix}`,
        loss,
      );
      return undefined;
    }
    const remedy = suggestion(prefix, prefixes.keys()) || '; import the module that it stands for';
    this.problems.error(statement, `unknown prefix ${prefix}${remedy}`, loss);
    return undefined;
  }

  /** The revision of `linked` whose nodes and identities are served. */
  served(linked: LinkedModule): LinkedModule {
    return this.named.get(linked.module.name) ?? linked;
  }

  isExcluded({ module }: LinkedModule): boolean {
    return this.#rules.isExcluded?.(module.name) === true;
  }

  isKept({ parts }: LinkedModule): boolean {
    return parts.some(({ file }) => this.#rules.kept?.has(file));
  }

  /** Where a lenient load lets modules share a namespace, it stands for the one with most in it. */
  byNamespace(): Map<string, Module> {
    const weightOf = (linked: LinkedModule): number =>
      this.isKept(linked) ? Infinity : linked.body.length - all(linked.body, 'deviation').length;
    const owners = new Map<string, LinkedModule>();
    for (const linked of this.named.values()) {
      const other = owners.get(linked.module.namespace);
      if (!other || weightOf(linked) > weightOf(other)) owners.set(linked.module.namespace, linked);
    }
    return new Map([...owners].map(([namespace, { module }]) => [namespace, module]));
  }

  #chooseRevisions(chosen: Iterable<LinkedModule>): void {
    for (const linked of this.all) {
      const { name, revision = '' } = linked.module;
      const other = this.named.get(name);
      if (!other || revision > (other.module.revision ?? '')) this.named.set(name, linked);
    }
    for (const linked of chosen) this.named.set(linked.module.name, linked);
  }

  #checkNamespaces(): void {
    const owners = new Map<string, string>();
    for (const { module, body } of this.named.values()) {
      const other = owners.get(module.namespace);
      if (other !== undefined) {
        const message = `namespace ${module.namespace} is already that of ${other}; each module needs its own`;
        this.problems.error(first(body, 'namespace') ?? {}, message, 'nothing');
      }
      owners.set(module.namespace, module.name);
    }
  }
}

/** A submodule that is given stands for the module that it is a part of. */
function ownerOf(submodule: Statement, problems: Problems): Statement | undefined {
  const belongsTo = first(submodule.children, 'belongs-to');
  if (!belongsTo)
    problems.error(submodule, `submodule ${submodule.argument} needs a belongs-to`, 'module');
  return belongsTo;
}
