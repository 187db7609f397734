// How a device lists its modules: in its hello, and in its YANG library.

export interface AnnouncedModule {
  readonly name: string;
  readonly revision: string | undefined;
  readonly namespace: string;
  /** False for a submodule, and for a module that is only imported. */
  readonly implemented: boolean;
  /** Undefined where the device does not say. */
  readonly features: readonly string[] | undefined;
  /** The modules that deviate this one. */
  readonly deviations: readonly string[];
}

/** An XML element or a JSON member of a library. */
export interface LibraryNode {
  readonly name: string;
  readonly text: string;
  readonly children: Iterable<LibraryNode>;
}

/** Captures break long lines, and some devices escape the ampersands twice. */
export function tidyCapability(text: string): string {
  return text.replace(/\s+/g, '').replaceAll('&amp;', '&');
}

/** The module that a capability stands for, if any (RFC 6020 5.6.4). */
export function moduleInCapability(capability: string): AnnouncedModule | undefined {
  const [namespace = '', ...query] = tidyCapability(capability).split('?');
  const parameters = new URLSearchParams(query.join('?'));
  const listOf = (key: string): string[] => parameters.get(key)?.split(',').filter(Boolean) ?? [];
  const [[name], [revision]] = [listOf('module'), listOf('revision')];
  if (name === undefined) return undefined;
  const [features, deviations] = [listOf('features'), listOf('deviations')];
  return { name, revision, namespace, implemented: true, features, deviations };
}

function nodesNamed({ children }: LibraryNode, name: string): LibraryNode[] {
  return Array.from(children).filter((child) => child.name === name);
}

function textIn(parent: LibraryNode, name: string): string | undefined {
  return nodesNamed(parent, name)[0]?.text.trim() || undefined;
}

/** RFC 7895 lists a deviation as an entry with a name, and RFC 8525 as the name alone. */
function namesIn(entry: LibraryNode, list: string): string[] {
  const names = nodesNamed(entry, list).map((node) => textIn(node, 'name') ?? node.text.trim());
  return names.filter(Boolean);
}

function moduleInEntry(entry: LibraryNode, namespace: string): AnnouncedModule | undefined {
  const name = textIn(entry, 'name');
  if (name === undefined) return undefined;
  return {
    ...{ name, revision: textIn(entry, 'revision'), namespace },
    implemented: entry.name === 'module' && textIn(entry, 'conformance-type') !== 'import',
    features: entry.name === 'submodule' ? undefined : namesIn(entry, 'feature'),
    deviations: namesIn(entry, 'deviation'),
  };
}

/** The modules at or below `node`, in a `modules-state` (RFC 7895) or `yang-library` (RFC 8525). */
export function modulesInLibrary(node: LibraryNode, withSubmodules: boolean): AnnouncedModule[] {
  if (node.name !== 'module' && node.name !== 'import-only-module') {
    return Array.from(node.children).flatMap((child) => modulesInLibrary(child, withSubmodules));
  }
  const namespace = textIn(node, 'namespace') ?? '';
  const entries = [node, ...(withSubmodules ? nodesNamed(node, 'submodule') : [])];
  return entries.flatMap((entry) => moduleInEntry(entry, namespace) ?? []);
}
