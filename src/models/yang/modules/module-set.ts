import { suggestion } from '../../../base/text/suggest.js';
import type { Problems } from '../problems.js';
import { first, type Statement } from '../syntax/statement.js';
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

  constructor(
    sources: CatalogSources,
    private readonly problems: Problems,
  ) {
    const catalog = new Catalog(sources, problems);
    problems.stopIfAny();
    const linker = new Linker(catalog, problems);
    for (const file of catalog.chosen.values()) {
      const belongsTo = file.statement.keyword === 'submodule' && ownerOf(file.statement, problems);
      const module =
        belongsTo === false ? linker.link(file) : belongsTo && linker.follow(belongsTo);
      if (module) this.given.add(module);
    }
    catalog.reportMissing();
    problems.stopIfAny();
    this.all = linker.modules;
    this.#scopes = linker.scopes;
    this.#chooseRevisions();
    this.#checkNamespaces();
  }

  scopeOf(statement: Statement): FileScope {
    let top = statement;
    while (top.parent) top = top.parent;
    const scope = this.#scopes.get(top);
    if (!scope) throw new Error(`${statement.file} was never linked`);
    return scope;
  }

  /** The module that `prefix` stands for where `statement` is written; '' is that module itself. */
  moduleAt(statement: Statement, prefix: string): LinkedModule | undefined {
    const { owner, prefixes } = this.scopeOf(statement);
    const module = prefix === '' ? owner : prefixes.get(prefix);
    if (module) return module;
    const remedy = suggestion(prefix, prefixes.keys()) || '; import the module that it stands for';
    this.problems.error(statement, `unknown prefix ${prefix}${remedy}`);
    return undefined;
  }

  /** The revision of `linked` whose nodes and identities are served. */
  served(linked: LinkedModule): LinkedModule {
    return this.named.get(linked.module.name) ?? linked;
  }

  #chooseRevisions(): void {
    for (const linked of this.all) {
      const { name, revision = '' } = linked.module;
      const other = this.named.get(name);
      if (!other || revision > (other.module.revision ?? '')) this.named.set(name, linked);
    }
    for (const linked of this.given) this.named.set(linked.module.name, linked);
  }

  #checkNamespaces(): void {
    const owners = new Map<string, string>();
    for (const { module, body } of this.named.values()) {
      const other = owners.get(module.namespace);
      if (other !== undefined) {
        const message = `namespace ${module.namespace} is already that of ${other}; each module needs its own`;
        this.problems.error(first(body, 'namespace') ?? {}, message);
      }
      owners.set(module.namespace, module.name);
    }
  }
}

/** A submodule that is given stands for the module that it is a part of. */
function ownerOf(submodule: Statement, problems: Problems): Statement | undefined {
  const belongsTo = first(submodule.children, 'belongs-to');
  if (!belongsTo) problems.error(submodule, `submodule ${submodule.argument} needs a belongs-to`);
  return belongsTo;
}
