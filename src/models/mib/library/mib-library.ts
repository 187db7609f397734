import { InputError, memo, type Diagnostic } from '../../../base/index.js';
import { parseModule } from '../smi/parse-module.js';
import { diagnosticAt, Mib, type Origin } from './mib.js';
import type { ModuleFile, SearchPath } from './search-path.js';
import { SMI_MODULE_NAMES, smiModule } from './smi-modules.js';
import { standardName } from './standard-names.js';

export interface LibraryOptions {
  readonly given: readonly ModuleFile[];
  readonly shipped: ReadonlyMap<string, () => Mib>;
  readonly searchPath: SearchPath;
  readonly maxNesting: number;
  readonly warn: (warning: Diagnostic) => void;
}

/** Finds modules by name: among those given, then those shipped, then on the search path. */
export class MibLibrary {
  readonly smi = smiModule();
  readonly given: readonly Mib[];
  private readonly loaded = new Map<string, Mib | undefined>();
  private readonly spares = new Map<string, Mib | undefined>();
  private readonly definedNames = new Map<ModuleFile, ReadonlySet<string>>();
  private readonly closures = new Map<Mib, ReadonlySet<Mib>>();

  constructor(private readonly options: LibraryOptions) {
    this.given = options.given.map((module) => this.parse(module, 'given'));
    for (const mib of this.given) this.loaded.set(mib.name, mib);
  }

  /** The module that an import of `name` means. */
  find(name: string): Mib | undefined {
    if (SMI_MODULE_NAMES.has(name)) return this.smi;
    if (!this.loaded.has(name)) this.loaded.set(name, this.load(name));
    return this.loaded.get(name);
  }

  /** The user's own copy of a shipped module, which may be a version that defines more. */
  spareOf({ name, origin }: Mib): Mib | undefined {
    if (origin !== 'shipped') return undefined;
    if (!this.spares.has(name)) this.spares.set(name, this.search(name, 'spare'));
    return this.spares.get(name);
  }

  get shippedNames(): string[] {
    return [...this.options.shipped.keys()];
  }

  /** The user's modules that define `name`. This reads every file on the search path. */
  defining(name: string): Mib[] {
    const names = this.options.searchPath
      .all()
      .filter((module) => module.body.includes(name) && this.namesIn(module).has(name))
      .map((module) => module.name);
    const mibs = new Set([...this.given, ...names.flatMap((module) => this.find(module) ?? [])]);
    return [...mibs].filter((mib) => mib.named.has(name));
  }

  /** `mib` and all that it imports, directly or not. */
  closureOf(mib: Mib): ReadonlySet<Mib> {
    const known = this.closures.get(mib);
    if (known) return known;
    const closure = new Set([mib]);
    for (const member of closure) {
      for (const { from } of member.imports) closure.add(this.find(from) ?? mib);
    }
    this.closures.set(mib, closure);
    return closure;
  }

  /** Throws one error for all the imports that are nowhere to be found. */
  requireImports(): void {
    const folders = this.options.searchPath.folders.map(({ path }) => path).join(' or ');
    const missing: Diagnostic[] = [];
    for (const mib of new Set(this.given.flatMap((given) => [...this.closureOf(given)]))) {
      for (const { from, line } of mib.imports) {
        const found = this.find(from);
        if (!found) {
          const message = `imports ${from}, which is not shipped and not in ${folders}; add its folder with --path`;
          missing.push(diagnosticAt({ mib, line }, message));
        } else if (found.name !== from && !SMI_MODULE_NAMES.has(from) && mib.origin !== 'shipped') {
          this.options.warn(
            diagnosticAt(
              { mib, line },
              `imports the obsolete or misspelt ${from}; using ${found.name}`,
            ),
          );
        }
      }
    }
    if (missing.length > 0) throw new InputError(missing);
  }

  private namesIn(module: ModuleFile): ReadonlySet<string> {
    const quietly = { file: module.file, maxNesting: Infinity, warn: () => undefined };
    const parse = () => new Set(parseModule(module, quietly).definitions.map(({ name }) => name));
    return memo(this.definedNames, module, parse);
  }

  private load(name: string): Mib | undefined {
    const shipped = this.options.shipped.get(name);
    if (shipped) return shipped();
    const found = this.search(name, 'found');
    if (found) return found;
    const given = this.given.map((mib) => mib.name);
    const meant = standardName(name, [...SMI_MODULE_NAMES, ...given, ...this.shippedNames]);
    return meant === undefined || meant === name ? undefined : this.find(meant);
  }

  private search(name: string, origin: Origin): Mib | undefined {
    const module = this.options.searchPath.find(name);
    return module && this.parse(module, origin);
  }

  private parse(module: ModuleFile, origin: Origin): Mib {
    const { maxNesting, warn } = this.options;
    return new Mib(
      parseModule(module, { file: module.file, maxNesting, warn }),
      module.file,
      origin,
    );
  }
}
