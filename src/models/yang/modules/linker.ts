import { interned } from '../../../base/index.js';
import type { Problems } from '../problems.js';
import { enter } from '../resolver.js';
import type { Module, Submodule } from '../schema.js';
import { checkGrammar } from '../syntax/check-grammar.js';
import { all, argumentOf, changed, first, type Statement } from '../syntax/statement.js';
import type { Catalog } from './catalog.js';
import type { FileScope, LinkedModule } from './linked-module.js';
import type { ModuleFile } from './module-file.js';

/** Follows includes and imports from the modules that it is given. */
export class Linker {
  /** Each module after those that it imports. */
  readonly modules: LinkedModule[] = [];
  readonly scopes = new Map<Statement, FileScope>();
  readonly #linked = new Map<Statement, LinkedModule>();
  readonly #included = new Set<ModuleFile>();
  readonly #importing: Statement[] = [];

  constructor(
    private readonly catalog: Catalog,
    private readonly problems: Problems,
  ) {}

  link(file: ModuleFile): LinkedModule {
    const known = this.#linked.get(file.statement);
    if (known && !this.#importing.includes(file.statement)) return known;
    // A circle of imports is a fault, but its meaning is plain.
    if (!enter(this.#importing, file.statement, this.problems, 'nothing') && known) return known;
    const linked = this.#link(file);
    this.#importing.pop();
    return linked;
  }

  /** The module that an `import` or `belongs-to` names. */
  follow(reference: Statement): LinkedModule | undefined {
    const file = this.catalog.find(reference);
    if (file?.statement.keyword !== 'submodule') return file && this.link(file);
    this.problems.error(
      reference,
      `${file.name} is a submodule; name the module it belongs to`,
      'module',
    );
    return undefined;
  }

  #link(file: ModuleFile): LinkedModule {
    checkGrammar(file.statement, this.problems);
    const submodules = this.#submodulesOf(file);
    const parts = [file, ...submodules].map(({ statement }) => statement);
    const body = parts.flatMap(({ children }) => children);
    const linked = { module: moduleOf(file, submodules), parts, body };
    this.#linked.set(file.statement, linked);
    for (const part of parts) {
      if (versionOf(part) !== linked.module.yangVersion) {
        this.problems.warning(
          part,
          `submodule ${part.argument} should have the yang-version of ${file.name}`,
        );
      }
      const prefixes = this.#prefixesOf(part, linked);
      this.scopes.set(part, { owner: linked, yangVersion: versionOf(part), ...prefixes });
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
        if (fault !== undefined) {
          this.problems.error(include, fault, 'module');
          continue;
        }
        // Two revisions of a module may share a submodule, and each needs statements of its own.
        const submodule = this.#included.has(found) ? copyOf(found) : found;
        this.#included.add(found);
        checkGrammar(submodule.statement, this.problems);
        parts.set(found.name, submodule);
      }
    }
    return [...parts.values()].slice(1);
  }

  #prefixesOf(part: Statement, owner: LinkedModule): Pick<FileScope, 'prefixes' | 'missing'> {
    const missing = new Set<string>();
    const header = first(part.children, 'belongs-to') ?? part;
    const prefixes = new Map([[argumentOf(header.children, 'prefix') ?? '', owner]]);
    for (const statement of all(part.children, 'import')) {
      const prefix = argumentOf(statement.children, 'prefix') ?? '';
      const taken = prefixes.get(prefix)?.module.name;
      if (taken !== undefined) {
        this.problems.error(
          statement,
          `prefix ${prefix} already stands for ${taken}; choose another`,
          'nothing',
        );
      }
      const imported = this.follow(statement);
      if (!imported) missing.add(prefix);
      else if (taken === undefined) prefixes.set(prefix, imported);
    }
    return { prefixes, missing };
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
    const statement = changed(original, { parent });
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
    imports: [file, ...submodules]
      .flatMap(({ statement }) => all(statement.children, 'import'))
      .map(({ argument }) => argument),
    identities: new Map(),
    extensions: [],
    annotations: new Map(),
  };
}
