import type { XmlElement } from '../../../base/index.js';
import type { Change } from '../../changes/change.js';
import { compare } from '../../changes/compare.js';
import type { ConfigNode } from '../../changes/config-node.js';
import type { DeviceReader } from '../../changes/device-reader.js';
import { narrowFilter, wholeFilter } from '../../changes/filters.js';
import { isVisible, predict } from '../../changes/predict.js';
import { readNodes } from '../../changes/read-nodes.js';
import { replacingEdit } from '../../changes/replace-edit.js';
import type { Client } from '../../client/client.js';
import type { WaitOptions } from '../../client/deadline.js';
import { RpcError } from '../../client/errors.js';
import type { Reply } from '../../client/reply.js';
import type { Datastore } from '../../client/requests.js';
import { elementsIn, rootsOf, type Edit } from '../../plan/edit.js';
import type { Protocol } from '../protocols/protocol.js';
import { digestOf, isOwnSample, sampleFilter, type Probe } from '../recovery/evidence.js';
import { sharedEffect, type Effect } from './shared-effect.js';

const WITH_DEFAULTS = 'urn:ietf:params:netconf:capability:with-defaults:1.0';

export interface StagingOptions extends WaitOptions {
  /** Reads only the list entries that the edits name, where the schema shows that to be enough. */
  readonly isNarrow: boolean;
}

/** What a datastore holds under the filter, and under the sample of it. */
interface Reading {
  readonly reply: Reply;
  /** Absent if the filter is its own sample. */
  readonly sample?: readonly XmlElement[];
}

/** Some edits for one device, and what they change there. */
export class StagedEdits {
  changes: readonly Change[] = [];
  probes: readonly Probe[] = [];
  /** What is sent: the edits, with each `replace` spelled out. */
  xml: readonly string[] = [];
  #filter: string;
  #sampleFilter = '';
  #isNarrow = false;
  #before: Reading | undefined;
  #after: readonly ConfigNode[] = [];

  constructor(
    private readonly reader: DeviceReader,
    private readonly edits: readonly Edit[],
  ) {
    this.#filter = wholeFilter(rootsOf(edits));
  }

  get filter(): string {
    return this.#filter;
  }

  /** Whether the edits write something that reading does not show, such as a password. */
  get hasUnreadableParts(): boolean {
    const written = readNodes(
      this.edits.flatMap(({ elements }) => elements),
      this.#asEdit,
    );
    return this.edits.length > 0 && !isVisible(written, this.#after);
  }

  /** Whether the device shows nothing at all where the edits write. */
  get isWhollyUnreadable(): boolean {
    return this.#after.length === 0 && this.changes.length === 0 && this.hasUnreadableParts;
  }

  get changesNothing(): boolean {
    return this.changes.length === 0 && !this.hasUnreadableParts;
  }

  /** Sends the edits to where `protocol` holds them. Without a protocol, nothing is sent. */
  async stage(protocol: Protocol | undefined, options: StagingOptions): Promise<void> {
    const { reader } = this;
    const { signal } = options;
    await reader.learn(this.#filter, ...this.edits.map(({ xml }) => xml));
    const before = await this.#readBefore(options);
    this.#before = before;
    if (!protocol?.stagesEdits) return this.#forecast(before);
    this.xml = this.edits.some(({ replace }) => replace)
      ? (await this.#predict(before)).xml
      : this.edits.map(({ xml }) => xml);
    // Not pipelined: had the transaction not begun, an edit would go straight to running.
    await protocol.begin(reader.client, { signal });
    await this.send(protocol.target, { signal });
    await this.observe(reader.client, protocol.target, { signal });
  }

  async send(target: Datastore, wait: WaitOptions): Promise<void> {
    for (const xml of this.xml) await this.reader.client.editConfig(xml, { ...wait, target });
  }

  /** Takes what `source` holds now as the result of the edits. */
  async observe(client: Client, source: Datastore, wait: WaitOptions): Promise<void> {
    const before = this.#before as Reading;
    const after = await this.#read(client, source, wait);
    const [edit] = this.edits;
    const workOut = () => this.#effectOf(before, after);
    const readings = { filter: this.#filter, replies: [before.reply, after.reply] };
    const effect = await (edit && !after.sample
      ? sharedEffect(edit, this.reader, readings, workOut)
      : workOut());
    [this.#after, this.changes, this.probes] = [effect.after, effect.changes, effect.probes];
  }

  async #effectOf(before: Reading, after: Reading): Promise<Effect> {
    const [old = [], now = []] = await this.reader.nodesIn(before.reply, after.reply);
    const probe = (filter: string, of: (reading: Reading) => readonly XmlElement[]): Probe => {
      return { filter, before: digestOf(of(before)), after: digestOf(of(after)) };
    };
    const probes = [
      ...(this.#isNarrow ? [] : [probe(this.#filter, ({ reply }) => reply.data)]),
      probe(this.#sampleFilter, ({ reply, sample }) => sample ?? reply.data),
    ];
    return { after: now, changes: compare(old, now, { isPartial: this.#isNarrow }), probes };
  }

  get #asEdit() {
    return { schema: this.reader.schema, isEdit: true };
  }

  async #readBefore({ isNarrow, signal }: StagingOptions): Promise<Reading> {
    const { edits, reader } = this;
    const whole = this.#filter;
    const { schema } = reader;
    const mayNarrow = isNarrow && schema && !edits.some(({ replace }) => replace);
    const narrow =
      mayNarrow &&
      narrowFilter(
        edits.flatMap(({ elements }) => elements),
        schema,
      );
    if (narrow) {
      try {
        [this.#filter, this.#isNarrow] = [narrow, true];
        this.#sampleFilter = isOwnSample(narrow) ? narrow : sampleFilter(edits);
        return await this.#read(reader.client, 'running', { signal });
      } catch (error) {
        // A key that does not fit its type is for the edit to report.
        if (!(error instanceof RpcError)) throw error;
        [this.#filter, this.#isNarrow] = [whole, false];
      }
    }
    this.#sampleFilter = sampleFilter(edits);
    return this.#read(reader.client, 'running', { signal });
  }

  async #read(client: Client, source: Datastore, wait: WaitOptions): Promise<Reading> {
    const get = (filter: string) => client.getConfig({ ...wait, source, filter });
    if (this.#isNarrow && this.#sampleFilter === this.#filter) {
      return { reply: await get(this.#filter) };
    }
    // The sample is only evidence: what is wrong with its filter, the edit will tell.
    const sampling = get(this.#sampleFilter).then(
      ({ data }) => data,
      (error: unknown) => (error instanceof RpcError ? [] : Promise.reject(error as Error)),
    );
    const [sample, reply] = await Promise.all([sampling, get(this.#filter)]);
    return { reply, sample };
  }

  /** Each `replace` depends on what the edits before it leave. */
  async #predict({ reply }: Reading) {
    const { reader } = this;
    const [before = []] = await reader.nodesIn(reply);
    const trimsDefaults = reader.client.capability(WITH_DEFAULTS)?.get('basic-mode') === 'trim';
    let after = before;
    const xml = this.edits.map((edit) => {
      const text = edit.replace ? replacingEdit(edit, after, reader) : edit.xml;
      const elements = edit.replace && text !== '' ? elementsIn(text) : edit.elements;
      after = predict(after, readNodes(elements, this.#asEdit), { trimsDefaults });
      return text;
    });
    return { xml: xml.filter((text) => text !== ''), before, after };
  }

  async #forecast(reading: Reading): Promise<void> {
    const { xml, before, after } = await this.#predict(reading);
    [this.xml, this.#after, this.changes] = [xml, after, compare(before, after)];
  }
}
