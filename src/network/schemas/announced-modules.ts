// Which modules a device serves, from its hello, its YANG library and its list of schemas.
import { childrenNamed, childText, type XmlElement } from '../../base/index.js';
import type { Client } from '../client/client.js';
import { RpcError } from '../client/errors.js';
import { element } from '../client/requests.js';

export const MONITORING = 'urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring';
const YANG_LIBRARY = 'urn:ietf:params:xml:ns:yang:ietf-yang-library';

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

/** A name becomes a file name, so nothing but a YANG identifier will do (RFC 7950 6.2). */
export const isModuleName = (name: string) => /^[A-Za-z_][\w.-]{0,199}$/.test(name);

const textIn = (parent: XmlElement, name: string) => childText(parent, name) ?? '';
const dateOf = (text: string | null) => (/^\d{4}-\d\d-\d\d$/.test(text ?? '') ? text : null);

function named(name: string, revision: string | null, namespace: string): AnnouncedModule {
  const unknown = { implemented: false, features: undefined, deviations: [] };
  return { name, revision: dateOf(revision) ?? undefined, namespace, ...unknown };
}

/** RFC 6020 5.6.4. Some devices escape the ampersands twice. */
export function modulesInHello(capabilities: readonly string[]): AnnouncedModule[] {
  return capabilities.flatMap((uri) => {
    const [namespace = '', query] = uri.replaceAll('&amp;', '&').split('?');
    const parameters = new URLSearchParams(query);
    const listed = (name: string) => parameters.get(name)?.split(',').filter(Boolean) ?? [];
    const name = parameters.get('module');
    if (name === null) return [];
    const facts = { features: listed('features'), deviations: listed('deviations') };
    return { ...named(name, parameters.get('revision'), namespace), implemented: true, ...facts };
  });
}

function libraryEntry(entry: XmlElement): AnnouncedModule[] {
  const namespace = textIn(entry, 'namespace');
  const identify = (node: XmlElement) =>
    named(textIn(node, 'name'), textIn(node, 'revision'), namespace);
  const namesOf = (name: string) =>
    childrenNamed(entry, name).map((node) => textIn(node, 'name') || node.text.trim());
  const implemented = entry.name === 'module' && textIn(entry, 'conformance-type') !== 'import';
  return [
    {
      ...identify(entry),
      implemented,
      features: namesOf('feature'),
      deviations: namesOf('deviation'),
    },
    ...childrenNamed(entry, 'submodule').map(identify),
  ];
}

/** Reads both forms: `modules-state` (RFC 7895) and `yang-library` (RFC 8525). */
function inLibrary(library: XmlElement): AnnouncedModule[] {
  return [library, ...childrenNamed(library, 'module-set')]
    .flatMap((set) => [
      ...childrenNamed(set, 'module'),
      ...childrenNamed(set, 'import-only-module'),
    ])
    .flatMap(libraryEntry);
}

/** RFC 6022 2.1.3. */
function inSchemaList(state: XmlElement): AnnouncedModule[] {
  return childrenNamed(state, 'schemas')
    .flatMap((schemas) => childrenNamed(schemas, 'schema'))
    .filter((entry) => /(^|:)yang$/.test(textIn(entry, 'format')))
    .map((entry) =>
      named(textIn(entry, 'identifier'), textIn(entry, 'version'), textIn(entry, 'namespace')),
    );
}

/** A device may lack the tree, or hide it from this user. */
async function readIfAble(client: Client, filter: string): Promise<XmlElement[]> {
  try {
    return (await client.get({ filter })).data;
  } catch (error) {
    if (error instanceof RpcError) return [];
    throw error;
  }
}

async function readLibrary(client: Client): Promise<AnnouncedModule[]> {
  if (!client.capabilities.some((uri) => uri.includes('yang-library'))) return [];
  for (const top of ['modules-state', 'yang-library']) {
    const modules = (await readIfAble(client, element(top, '', YANG_LIBRARY))).flatMap(inLibrary);
    if (modules.length > 0) return modules;
  }
  return [];
}

/** Every module and submodule once. Of one name, the implemented revision comes first. */
export async function announcedModules(client: Client): Promise<AnnouncedModule[]> {
  const library = await readLibrary(client);
  const listed = await readIfAble(client, element('netconf-state', element('schemas'), MONITORING));
  const found = new Map<string, AnnouncedModule>();
  for (const module of [
    ...library,
    ...modulesInHello(client.capabilities),
    ...listed.flatMap(inSchemaList),
  ]) {
    const key = `${module.name}@${module.revision ?? ''}`;
    if (isModuleName(module.name) && !found.has(key)) found.set(key, module);
  }
  return [...found.values()].sort((a, b) => Number(b.implemented) - Number(a.implemented));
}
