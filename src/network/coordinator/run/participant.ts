import { randomUUID } from 'node:crypto';
import type { Client } from '../../client/client.js';
import type { WaitOptions } from '../../client/deadline.js';
import { RpcError } from '../../client/errors.js';
import type { Datastore } from '../../client/requests.js';
import type { XmlElement } from '../../../base/xml/element.js';
import { configDiff } from '../config-diff.js';
import { referenceOf } from '../../plan/credentials.js';
import type { Edit } from '../../plan/edit.js';
import { digestOf, readBack, sampleFilter, wholeFilter, type Probe } from '../recovery/evidence.js';
import { addressesOf, nameOf, userOf, type PlanDevice, type Timing } from '../../plan/plan.js';
import { NAMED } from '../protocols/named.js';
import type { Protocol } from '../protocols/protocol.js';
import type { DeviceRecord } from '../recovery/run-record.js';

/** One device's part in a run, up to the decision. It never leaves its first session. */
export class Participant {
  readonly name: string;
  readonly id = randomUUID();
  /** Known after `stage`, if it was asked for or the protocol is a weaker one. */
  diff: readonly string[] | undefined;
  /** 'asked' means that the device may be prepared, and has to hear the decision. */
  phase: 'idle' | 'editing' | 'asked' = 'idle';
  readonly #locks = new Set<Datastore>();
  #probes: readonly Probe[] = [];

  constructor(
    readonly device: PlanDevice,
    private readonly edits: readonly Edit[],
    readonly client: Client,
    readonly protocol: Protocol,
  ) {
    this.name = nameOf(device);
  }

  get record(): DeviceRecord {
    return {
      name: this.name,
      addresses: addressesOf(this.device),
      user: userOf(this.device),
      hostKey: this.client.server.hostKey,
      credential: referenceOf(this.device),
      protocol: this.protocol.name,
      id: this.id,
      probes: this.#probes,
      changesNothing: this.diff?.length === 0,
    };
  }

  /** Takes all of the protocol's locks, or none. */
  async lock(wait: WaitOptions): Promise<void> {
    try {
      for (const datastore of this.protocol.locks) {
        await this.client.lock(datastore, wait);
        this.#locks.add(datastore);
      }
    } catch (error) {
      if (error instanceof RpcError) await this.unlock();
      throw error;
    }
  }

  async unlock(): Promise<void> {
    const held = [...this.#locks];
    this.#locks.clear();
    await Promise.all(held.map((datastore) => this.client.unlock(datastore)));
  }

  /** Sends the edits. A named transaction is only sampled, so that it costs its change. */
  async stage(wait: WaitOptions, wantsDiff: boolean): Promise<void> {
    const { client, protocol, edits } = this;
    const readsWhole = wantsDiff || protocol !== NAMED;
    const filters = [...(readsWhole ? [wholeFilter(edits)] : []), sampleFilter(edits)];
    const read = (source: Datastore): Promise<XmlElement[][]> =>
      Promise.all(
        filters.map(async (filter, index) => {
          try {
            return (await client.getConfig({ ...wait, source, filter })).data;
          } catch (error) {
            // The sample is only evidence: what is wrong with its filter, the edit will tell.
            if (error instanceof RpcError && index === filters.length - 1) return [];
            throw error;
          }
        }),
      );
    // Not pipelined: had the transaction not begun, an edit would go straight to running.
    const [before] = await Promise.all([read('running'), protocol.begin(client, wait)]);
    this.phase = 'editing';
    await this.#sendEdits(wait);
    const after = await read(protocol.target);
    if (readsWhole) this.diff = configDiff(before[0] ?? [], after[0] ?? []);
    this.#probes = filters.map((filter, index) => {
      return { filter, before: digestOf(before[index] ?? []), after: digestOf(after[index] ?? []) };
    });
  }

  /** netconfd forgets what has changed when it validates, and then commits nothing; so start anew. */
  async validateAndStageAgain(wait: WaitOptions): Promise<void> {
    await this.protocol.check(this.client, wait);
    await this.client.discardChanges(wait);
    await this.#sendEdits(wait);
  }

  /** Whether running still reads as it did before the edits. */
  async isUntouched(wait: WaitOptions): Promise<boolean> {
    return (await readBack(this.client, this.#probes, wait)) === 'not-applied';
  }

  async prepare(options: WaitOptions & Timing): Promise<void> {
    options.signal?.throwIfAborted();
    this.phase = 'asked';
    try {
      await this.protocol.prepare(this.client, this.id, options);
    } catch (error) {
      if (error instanceof RpcError && (await this.#refusalLeftNothing(options)))
        this.phase = 'editing';
      throw error;
    }
  }

  /** The end of the session would free all this too, but perhaps only after we have returned. */
  async leave(): Promise<void> {
    const discarding = this.phase === 'editing' ? this.protocol.discard(this.client) : undefined;
    await Promise.allSettled([discarding, this.unlock(), this.client.close()]);
  }

  /** An ordinary device may report an error for a commit that has gone live, wholly or in part. */
  async #refusalLeftNothing({ signal }: WaitOptions): Promise<boolean> {
    return !this.protocol.goesLive || this.isUntouched({ signal }).catch(() => false);
  }

  async #sendEdits(wait: WaitOptions): Promise<void> {
    const options = { ...wait, target: this.protocol.target };
    for (const { xml } of this.edits) await this.client.editConfig(xml, options);
  }
}
