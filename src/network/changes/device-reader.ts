import { childForMember, editAsXml, parseJsonData } from '../../codec/index.js';
import { InputError, messageOf } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { Client } from '../client/client.js';
import type { WaitOptions } from '../client/deadline.js';
import { ConnectionError } from '../client/errors.js';
import { BASE_1_1, MONITORING } from '../client/protocol.js';
import type { Reply } from '../client/reply.js';
import type { Datastore } from '../client/requests.js';
import { parseEdit, type Edit } from '../plan/edit.js';
import type { DataEdit } from '../plan/planned-edits.js';
import { DeviceSchemas, namespacesIn } from '../schemas/device-schemas.js';
import type { ConfigNode } from './config-node.js';
import type { Removal } from './instructions.js';
import { readNodes } from './read-nodes.js';

const MODULE_NAME = /[A-Za-z_][\w.-]*(?=:[A-Za-z_])/g;

export interface ReaderOptions {
  /** Where fetched schemas are kept. */
  readonly data?: string | undefined;
  readonly warn: (warning: string) => void;
}

/** Reads a device's configuration by its own schemas, as far as it gives them. */
export class DeviceReader {
  /** Has every module that was named in what has been learnt so far. */
  schema: Schema | undefined;
  readonly #namespaces = new Set<string>();
  #schemas: Promise<DeviceSchemas> | undefined;
  #givesSchemas: boolean;

  constructor(
    readonly client: Client,
    private readonly options: ReaderOptions,
  ) {
    this.#givesSchemas = client.capability(MONITORING) !== undefined;
  }

  get removal(): Removal {
    return this.client.capability(BASE_1_1) ? 'remove' : 'delete';
  }

  /** Compiles the modules that it takes to read these pieces of XML. */
  learn(...texts: string[]): Promise<void> {
    return this.learnModules(texts.flatMap((text) => [...namespacesIn(text)]));
  }

  async learnModules(namesOrNamespaces: readonly string[]): Promise<void> {
    const known = this.#namespaces.size;
    if (!this.#givesSchemas) return;
    for (const it of namesOrNamespaces) this.#namespaces.add(it);
    if (this.#namespaces.size === known) return;
    try {
      this.schema = await (await this.#open()).compile(this.#namespaces);
    } catch (error) {
      if (error instanceof ConnectionError) throw error;
      this.#givesSchemas = false;
      const [cause = ''] = messageOf(error).split('\n');
      this.options.warn(`its schemas cannot be used, so the keys of lists are guessed: ${cause}`);
    }
  }

  /** Several replies at once, so that all are read by one schema. */
  async nodesIn(...replies: Reply[]): Promise<ConfigNode[][]> {
    await this.learn(...replies.map(({ text }) => text));
    // Parsing is what finds a bad character, so it comes before asking for one.
    const all = replies.map(({ data }) => data);
    const hasReplacedCharacters = replies.some((reply) => reply.hasReplacedCharacters);
    const { schema } = this;
    return all.map((data) => readNodes(data, { schema, hasReplacedCharacters }));
  }

  async read(filter: string, options: { source?: Datastore } & WaitOptions = {}) {
    const [nodes = []] = await this.nodesIn(await this.client.getConfig({ ...options, filter }));
    return nodes;
  }

  /** Types JSON or YAML by the device's schemas. Throws an `InputError` with each mistake's line. */
  async asXml(edit: Edit | DataEdit): Promise<Edit> {
    if ('xml' in edit) return edit;
    const { text, file, dialect, replace } = edit;
    const schemas = await this.#open();
    if (schemas.modules.length === 0) {
      const message = 'needs the schemas of the device, which announces none; write it in XML';
      throw new InputError({ file, message });
    }
    const words = new Set(text.match(MODULE_NAME));
    const named = schemas.modules.filter(({ name }) => words.has(name)).map(({ name }) => name);
    const schema = await schemas.compile(named.length > 0 ? named : undefined);
    const xml = editAsXml(text, file, dialect, schema);
    if (!replace) return parseEdit(xml, file);
    const members = Array.from(parseJsonData(text, file, dialect, schema).top.children());
    const emptyLists = members
      .filter((member) => member.kind === 'array' && Array.from(member.children()).length === 0)
      .flatMap(({ name }) => childForMember(schema.root, name, dialect) ?? [])
      .map(({ name, module }) => ({ name, namespace: module.namespace }));
    const typed =
      xml === '' && emptyLists.length > 0 ? { xml, elements: [] } : parseEdit(xml, file);
    return { ...typed, replace, emptyLists };
  }

  #open(): Promise<DeviceSchemas> {
    return (this.#schemas ??= DeviceSchemas.of(this.client, this.options.data));
  }
}
