import { messageOf } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { Client } from '../client/client.js';
import type { WaitOptions } from '../client/deadline.js';
import { ConnectionError } from '../client/errors.js';
import { BASE_1_1, MONITORING } from '../client/protocol.js';
import type { Reply } from '../client/reply.js';
import type { Datastore } from '../client/requests.js';
import type { Edit } from '../plan/edit.js';
import type { DataEdit } from '../plan/planned-edits.js';
import { DeviceSchemas, namespacesIn } from '../schemas/device-schemas.js';
import type { ConfigNode } from './config-node.js';
import type { Removal } from './instructions.js';
import { readNodes } from './read-nodes.js';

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

  /** The edit as XML. The codecs of JSON and YAML are loaded only for a plan that has those. */
  async asXml(edit: Edit | DataEdit): Promise<Edit> {
    if ('xml' in edit) return edit;
    const { typedEdit } = await import('./typed-edit.js');
    return typedEdit(edit, await this.#open());
  }

  #open(): Promise<DeviceSchemas> {
    return (this.#schemas ??= DeviceSchemas.of(this.client, this.options.data));
  }
}
