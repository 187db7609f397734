import { InputError, memo, type Diagnostic } from '../../../base/index.js';
import type { ModuleSource } from '../../yang/index.js';
import type { Mib } from '../library/mib.js';
import type { Resolver } from '../resolve/resolver.js';
import { configModule } from './config-module.js';
import { plainModule, type PlainModule } from './plain-module.js';
import type { Use } from './yang-module.js';
import { identifier } from './yang-text.js';

export interface Translation {
  /** The modules to serve: those asked for, those whose tables they need, and their `-config`. */
  readonly modules: ModuleSource[];
  /** The modules that these import only for types and extensions. */
  readonly imports: ModuleSource[];
}

const sourceOf = (name: string, text: string): ModuleSource => ({
  file: `${identifier(name)}.yang`,
  text,
});

const byFile = (a: ModuleSource, b: ModuleSource): number => (a.file < b.file ? -1 : 1);

/** Translates the given modules and all that their translations refer to. */
export function translateLibrary(
  given: readonly Mib[],
  resolver: Resolver,
  warn: (warning: Diagnostic) => void,
): Translation {
  const plain = new Map<Mib, PlainModule>();
  const plainOf = (mib: Mib) => memo(plain, mib, () => plainModule(mib, resolver));
  const modules: ModuleSource[] = [];
  const served = new Set(given);
  const needed = new Set(given);
  const follow = (uses: ReadonlyMap<Mib, Use>, isServed: boolean) => {
    for (const [mib, use] of uses) {
      needed.add(mib);
      if (isServed && use === 'nodes') served.add(mib);
    }
  };
  for (const mib of served) {
    const { text, uses, groups } = plainOf(mib);
    const config = configModule(mib, groups, resolver);
    modules.push(sourceOf(mib.name, text), sourceOf(`${mib.name}-config`, config.text));
    for (const used of [uses, config.uses]) follow(used, true);
  }
  for (const mib of needed) follow(plainOf(mib).uses, false);
  const faults = given.flatMap((mib) => plainOf(mib).faults);
  if (faults.length > 0) throw new InputError(distinct(faults));
  for (const mib of given) resolver.names.checkImports(mib);
  for (const fault of [...needed].flatMap((mib) => plainOf(mib).faults)) {
    warn({ ...fault, message: `left out of this imported module: ${fault.message}` });
  }
  const imports = [...needed]
    .filter((mib) => !served.has(mib))
    .map((mib) => sourceOf(mib.name, plainOf(mib).text));
  return { modules: modules.sort(byFile), imports: imports.sort(byFile) };
}

/** One fault can spoil many definitions. */
function distinct(faults: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(faults.map((fault) => [JSON.stringify(fault), fault])).values()];
}
