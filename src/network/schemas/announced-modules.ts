// Which modules a device serves, from its hello, its YANG library and its list of schemas.
import { childrenNamed, childText, type XmlElement } from '../../base/index.js';
import {
  moduleInCapability,
  modulesInLibrary,
  type AnnouncedModule,
} from '../../models/yang/index.js';
import type { Client } from '../client/client.js';
import { RpcError } from '../client/errors.js';
import { element } from '../client/requests.js';
import { MONITORING } from '../client/protocol.js';

const YANG_LIBRARY = 'urn:ietf:params:xml:ns:yang:ietf-yang-library';

/** A name and a revision become a file's name, so nothing else will do (RFC 7950 6.2). */
const IDENTIFIER = /^[A-Za-z_][\w.-]{0,199}$/;
const DATE = /^\d{4}-\d\d-\d\d$/;

export function modulesInHello(capabilities: readonly string[]): AnnouncedModule[] {
  return capabilities.flatMap((uri) => moduleInCapability(uri) ?? []);
}

/** RFC 6022 2.1.3. */
function modulesInSchemaList(state: XmlElement): AnnouncedModule[] {
  return childrenNamed(state, 'schemas')
    .flatMap((schemas) => childrenNamed(schemas, 'schema'))
    .filter((entry) => /(^|:)yang$/.test(childText(entry, 'format') ?? ''))
    .map((entry) => ({
      name: childText(entry, 'identifier') ?? '',
      revision: childText(entry, 'version'),
      namespace: childText(entry, 'namespace') ?? '',
      ...{ implemented: false, features: undefined, deviations: [] },
    }));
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
    const library = await readIfAble(client, element(top, '', YANG_LIBRARY));
    const modules = library.flatMap((node) => modulesInLibrary(node, true));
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
    ...listed.flatMap(modulesInSchemaList),
  ]) {
    const revision = DATE.test(module.revision ?? '') ? module.revision : undefined;
    const key = `${module.name}@${revision ?? ''}`;
    if (IDENTIFIER.test(module.name) && !found.has(key)) found.set(key, { ...module, revision });
  }
  return [...found.values()].sort((a, b) => Number(b.implemented) - Number(a.implemented));
}
