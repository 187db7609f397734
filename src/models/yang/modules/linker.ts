import { interned } from '../../../base/text/strings.js';
import type { Problems } from '../problems.js';
import { Resolver } from '../resolver.js';
import type { Module, Submodule } from '../schema.js';
import { checkGrammar } from '../syntax/check-grammar.js';
import { all, argumentOf, first, type Statement } from '../syntax/statement.js';
import type { Catalog } from './catalog.js';
import type { FileScope, LinkedModule } from './linked-module.js';
import type { ModuleFile } from './module-file.js';

/** Follows includes and imports from the modules that it is given. */
export class Linker {
  /** Each module after those that it imports. */
  readonly modules: LinkedModule[] = [];
  readonly scopes = new Map<Statement, FileScope>();
  readonly #files = new Map<Statement, ModuleFile>();
  readonly #linked: Resolver<LinkedModule>;

  constructor(
    private readonly catalog: Catalog,
    private readonly problems: Problems,
  ) {
    this.#linked = new Resolver(problems, (statement) => {
      const file = this.#files.get(statement);
      return file && this.#link(file);
    });
  }

  link(file: ModuleFile): LinkedModule | undefined {
    this.#files.set(file.statement, file);
    return this.#linked.resolve(file.statement);
  }

  /** The module that an `import` or `belongs-to` names. */
  follow(reference: Statement): LinkedModule | undefined {
    const file = this.catalog.find(reference);
    if (file?.statement.keyword !== 'submodule') return file && this.link(file);
    this.problems.error(reference, `${file.name} is a submodule; name the module it belongs to`);
    return undefined;
  }

  #link(file: ModuleFile): LinkedModule {
    const submodules = this.#submodulesOf(file);
    const parts = [file, ...submodules].map(({ statement }) => statement);
    const body = parts.flatMap(({ children }) => children);
    const linked = { module: moduleOf(file, submodules), parts, body };
    for (const part of parts) {
      checkGrammar(part, this.problems);
      if (versionOf(part) !== linked.module.yangVersion) {
        this.problems.warning(
          part,
          `submodule ${part.argument} should have the yang-version of ${file.name}`,
        );
      }
      const prefixes = this.#prefixesOf(part, linked);
      this.scopes.set(part, { owner: linked, yangVersion: versionOf(part), prefixes });
    }
    this.modules.push(linked);
    return linked;
  }

  #submodulesOf(module: ModuleFile): ModuleFile[] {
    const parts = new Map([[module.name, module]]);
    for (const part of parts.values()) {
      for (const include of all(part.statement.children, 'include')) {
        if (include.argument !== module.name && parts.has(include.argument)) continue;
        const found = this.catalog.find(include);
        if (!found) continue;
        const fault = whyNotIncluded(found, module);
        if (fault !== undefined) this.problems.error(include, fault);
        // Two revisions of a module may share a submodule, and each needs statements of its own.
        else parts.set(found.name, this.scopes.has(found.statement) ? copyOf(found) : found);
      }
    }
    return [...parts.values()].slice(1);
  }

  #prefixesOf(part: Statement, owner: LinkedModule): Map<string, LinkedModule> {
    const header = first(part.children, 'belongs-to') ?? part;
    const prefixes = new Map([[argumentOf(header.children, 'prefix') ?? '', owner]]);
    for (const statement of all(part.children, 'import')) {
      const prefix = argumentOf(statement.children, 'prefix') ?? '';
      const taken = prefixes.get(prefix)?.module.name;
      if (taken !== undefined) {
        this.problems.error(
          statement,
          `prefix ${prefix} already stands for ${taken}; choose another`,
        );
      }
      const imported = this.follow(statement);
      if (imported) prefixes.set(prefix, imported);
    }
    return prefixes;
  }
}

function whyNotIncluded({ name, statement }: ModuleFile, module: ModuleFile): string | undefined {
  if (statement.keyword !== 'submodule') return `${name} is a module; import it instead`;
  const owner = argumentOf(statement.children, 'belongs-to') ?? module.name;
  if (owner === module.name) return undefined;
  return `submodule ${name} belongs to ${owner}, not to ${module.name}`;
}

function copyOf(file: ModuleFile): ModuleFile {
  const copy = (original: Statement, parent: Statement | undefined): Statement => {
    const statement = { ...original, parent };
    statement.children = original.children.map((child) => copy(child, statement));
    return statement;
  };
  return { ...file, statement: copy(file.statement, undefined) };
}

function versionOf({ children }: Statement): Module['yangVersion'] {
  return argumentOf(children, 'yang-version') === '1.1' ? '1.1' : '1';
}

function describe({ name, revisions, source }: ModuleFile): Submodule {
  return { name, revision: revisions[0], text: source.text };
}

function moduleOf(file: ModuleFile, submodules: readonly ModuleFile[]): Module {
  const { children } = file.statement;
  return {
    ...describe(file),
    namespace: interned(argumentOf(children, 'namespace') ?? ''),
    prefix: argumentOf(children, 'prefix') ?? '',
    yangVersion: versionOf(file.statement),
    implemented: false,
    features: [],
    deviatedBy: [],
    submodules: submodules.map(describe),
    identities: new Map(),
    extensions: [],
  };
}
