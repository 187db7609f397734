import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { formatAddress, InputError, packageFile } from '../../base/index.js';
import {
  loadSchema,
  readModuleSources,
  type AnnouncedModule,
  type Schema,
} from '../../models/yang/index.js';
import { makePrivateFolder, replacePrivateFile } from '../../storage/index.js';
import type { Client } from '../client/client.js';
import { announcedModules } from './announced-modules.js';
import { fetchWithImports, fileNameOf, getSchema, type ModuleId } from './get-schema.js';

const NAMESPACE_DECLARATION = /\bxmlns(?::[\w.-]+)?\s*=\s*(["'])(.*?)\1/g;
const MOST_KEPT_IN_MEMORY = 16;

interface Release {
  readonly modules: readonly AnnouncedModule[];
  /** Differs between devices whose models differ, as far as they tell. */
  readonly digest: string;
}

/** Devices of one release share what the first of them compiled. */
const compiled = new Map<string, Promise<Schema>>();
const announced = new Map<string, Promise<Release>>();

/** What another device has read under this key, or else what `read` gives, since that one may fail. */
async function shared<Value>(
  kept: Map<string, Promise<Value>>,
  key: string,
  read: () => Promise<Value>,
): Promise<Value> {
  const earlier = kept.get(key);
  const known = earlier && (await earlier.catch(() => undefined));
  if (known) return known;
  const own = read();
  kept.set(key, own);
  for (const old of [...kept.keys()].slice(0, -MOST_KEPT_IN_MEMORY)) kept.delete(old);
  return own;
}

async function readRelease(client: Client): Promise<Release> {
  const modules = await announcedModules(client);
  const contentIds = client.capabilities.filter((uri) => uri.includes(':yang-library:'));
  const facts = JSON.stringify([contentIds, modules]);
  return { modules, digest: createHash('sha256').update(facts).digest('hex').slice(0, 32) };
}

/** Lockstep's hello has a digest of its models, where another maker's may have a mere counter. */
function releaseOf(client: Client): Promise<Release> {
  const { capabilities } = client;
  const has = (text: string) => capabilities.some((uri) => uri.includes(text));
  if (!has('urn:lockstep:') || !has('content-id=')) return readRelease(client);
  return shared(announced, capabilities.join(), () => readRelease(client));
}

/** A cache that cannot be written only costs time. */
async function keepInCache(file: string, text: string): Promise<void> {
  await makePrivateFolder(dirname(file))
    .then(() => replacePrivateFile(file, text))
    .catch(() => undefined);
}

/** The namespaces that some XML declares, which name the modules that it takes to read it. */
export function namespacesIn(xml: string): Set<string> {
  return new Set(Array.from(xml.matchAll(NAMESPACE_DECLARATION), (match) => match[2] ?? ''));
}

/** A device's own schemas. Only those that are asked for are fetched, and each of them once. */
export class DeviceSchemas {
  private constructor(
    private readonly client: Client,
    private readonly release: Release,
    private readonly cacheFolder: string | undefined,
  ) {}

  get modules(): readonly AnnouncedModule[] {
    return this.release.modules;
  }

  /** With a `dataFolder`, fetched modules are kept there for later commands. */
  static async of(client: Client, dataFolder?: string): Promise<DeviceSchemas> {
    const cacheFolder = dataFolder === undefined ? undefined : join(dataFolder, 'schema-cache');
    return new DeviceSchemas(client, await releaseOf(client), cacheFolder);
  }

  /** Compiles the modules with these names or namespaces, or else all. Others are passed over. */
  async compile(namesOrNamespaces?: Iterable<string>): Promise<Schema> {
    const wanted = this.#withDeviations(namesOrNamespaces && new Set(namesOrNamespaces));
    const key = [this.release.digest, ...wanted.map(({ name }) => name)].join();
    return shared(compiled, key, () => this.#compile(wanted));
  }

  #withDeviations(asked: ReadonlySet<string> | undefined): AnnouncedModule[] {
    const served = this.modules.filter(({ implemented }) => implemented);
    if (!asked) return served;
    const chosen = served.filter(({ name, namespace }) => asked.has(name) || asked.has(namespace));
    const names = new Set(chosen.flatMap(({ name, deviations }) => [name, ...deviations]));
    return served.filter(({ name }) => names.has(name));
  }

  async #compile(wanted: readonly AnnouncedModule[]): Promise<Schema> {
    const fetched = await this.#fetch(wanted);
    const served = new Set<ModuleId>(wanted);
    const sources = (isServed: boolean) =>
      fetched.flatMap(({ module, text }) =>
        text !== undefined && served.has(module) === isServed
          ? { file: fileNameOf(module), text }
          : [],
      );
    if (wanted.length > 0 && sources(true).length === 0) {
      const names = wanted.slice(0, 3).map(({ name }) => name);
      throw new InputError(
        `${formatAddress(this.client.server.address)} does not give its models by get-schema (${names.join(', ')})`,
      );
    }
    const lacksAny = fetched.some(({ text }) => text === undefined);
    const standard = lacksAny ? readModuleSources(packageFile('yang/protocol')) : [];
    // A maker's faults are gone past in silence: the device itself is the judge of its data.
    const importOnly = [...standard, ...sources(false)];
    return loadSchema({ sources: sources(true), importOnly, onFault: () => undefined });
  }

  /** Takes each module from the cache, or else from the device and into the cache. */
  async #fetch(wanted: readonly AnnouncedModule[]) {
    const { client, cacheFolder, release } = this;
    const writes: Promise<void>[] = [];
    const fetched = await fetchWithImports(wanted, release.modules, async (module) => {
      if (cacheFolder === undefined) return getSchema(client, module);
      const file = join(cacheFolder, release.digest, fileNameOf(module));
      const cached = await readFile(file, 'utf8').catch(() => undefined);
      const text = cached ?? (await getSchema(client, module));
      if (cached === undefined && text !== undefined) writes.push(keepInCache(file, text));
      return text;
    });
    await Promise.all(writes);
    return fetched;
  }
}
