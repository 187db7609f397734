import { InputError, readTextFile, type Diagnostic } from '../../../base/index.js';
import { type Item, itemsIn } from './items.js';
import {
  moduleInCapability,
  modulesInLibrary,
  tidyCapability,
  type AnnouncedModule,
} from './module-list.js';

export interface ListedModule {
  readonly name: string;
  readonly revision: string | undefined;
  readonly implemented: boolean;
  readonly features: readonly string[];
}

/** What a saved hello or YANG library says of a device. */
export interface Platform {
  readonly modules: readonly ListedModule[];
  /** The capabilities that are not modules. Undefined if the file lists none of NETCONF's own. */
  readonly capabilities: readonly string[] | undefined;
  /** The `module-set-id`s and `content-id`s of a library that is in the file. */
  readonly libraryIds: readonly string[];
}

const NETCONF_CAPABILITY = /^urn:ietf:params:(?:xml:ns:)?netconf:(?!.*[?&]module=)/;

/** Reads a hello, or a library of RFC 7895 or RFC 8525, whatever reply is wrapped around it. */
export function readPlatform(file: string, warn?: (warning: Diagnostic) => void): Platform {
  const listing = new Listing();
  for (const item of itemsIn(readTextFile(file, { warn }), file)) listing.visit(item);
  const { uris, libraryIds } = listing;
  const capabilities = uris.some((uri) => NETCONF_CAPABILITY.test(uri)) ? uris : undefined;
  const modules = listing.modules();
  if (modules.length > 0 || capabilities) return { modules, capabilities, libraryIds };
  const message = 'lists no modules and no capabilities; give a saved <hello> or YANG library';
  throw new InputError({ file, message });
}

class Listing {
  readonly uris: string[] = [];
  readonly libraryIds: string[] = [];
  readonly #listed = new Map<string, ListedModule>();
  /** A module that deviates another is implemented, even if it has no entry of its own. */
  readonly #deviating = new Set<string>();

  visit(item: Item): void {
    const { name, text, children } = item;
    if (name === 'capability') this.#addCapability(text);
    else if (name === 'module-set-id' || name === 'content-id') this.libraryIds.push(text);
    else if (name === 'module' || name === 'import-only-module') {
      for (const module of modulesInLibrary(item, false)) this.#add(module);
    } else for (const child of children) this.visit(child);
  }

  modules(): ListedModule[] {
    const listed = [...this.#listed.values()];
    const names = new Set(listed.map(({ name }) => name));
    const unlisted = [...this.#deviating].filter((name) => !names.has(name));
    return [
      ...listed.map((one) => (this.#deviating.has(one.name) ? { ...one, implemented: true } : one)),
      ...unlisted.map((name) => ({ name, revision: undefined, implemented: true, features: [] })),
    ];
  }

  #addCapability(text: string): void {
    const module = moduleInCapability(text);
    if (module) this.#add(module);
    else this.uris.push(tidyCapability(text));
  }

  #add({ name, revision, implemented, features = [], deviations }: AnnouncedModule): void {
    const key = `${name}@${revision ?? ''}`;
    const known = this.#listed.get(key);
    this.#listed.set(key, {
      name,
      revision,
      implemented: implemented || known?.implemented === true,
      features: [...new Set([...(known?.features ?? []), ...features])],
    });
    for (const deviation of deviations) this.#deviating.add(deviation);
  }
}
