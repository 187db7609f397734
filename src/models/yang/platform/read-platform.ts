import { InputError, memo, readTextFile, type Diagnostic } from '../../../base/index.js';
import { type Item, itemsIn } from './items.js';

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
    else if (name === 'module' || name === 'import-only-module') this.#addEntry(item);
    else if (name === 'module-set-id' || name === 'content-id') this.libraryIds.push(text);
    else for (const child of children) this.visit(child);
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

  /** RFC 6020 5.6.4. */
  #addCapability(text: string): void {
    const uri = text.replace(/\s+/g, '').replaceAll('&amp;', '&');
    const query = new URLSearchParams(/\?(.*)/.exec(uri)?.[1]);
    const listOf = (key: string): string[] => query.get(key)?.split(',').filter(Boolean) ?? [];
    const [[name], [revision]] = [listOf('module'), listOf('revision')];
    if (name === undefined) this.uris.push(uri);
    else this.#add({ name, revision, implemented: true, features: listOf('features') });
    for (const deviation of listOf('deviations')) this.#deviating.add(deviation);
  }

  #addEntry(entry: Item): void {
    const [[name], [revision]] = [textsOf(entry, 'name'), textsOf(entry, 'revision')];
    if (name === undefined) return;
    const implemented =
      entry.name === 'module' && textsOf(entry, 'conformance-type')[0] !== 'import';
    this.#add({ name, revision, implemented, features: textsOf(entry, 'feature') });
    for (const child of entry.children.filter((each) => each.name === 'deviation')) {
      this.#deviating.add(textsOf(child, 'name')[0] ?? child.text);
    }
  }

  #add(module: ListedModule): void {
    const key = `${module.name}@${module.revision ?? ''}`;
    const known = memo(this.#listed, key, () => module);
    const features = [...new Set([...known.features, ...module.features])];
    this.#listed.set(key, {
      ...known,
      features,
      implemented: known.implemented || module.implemented,
    });
  }
}

function textsOf({ children }: Item, name: string): string[] {
  return children
    .filter((child) => child.name === name && child.text !== '')
    .map(({ text }) => text);
}
