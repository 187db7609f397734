import { randomUUID } from 'node:crypto';
import { listOfPaths, reversed } from '../../changes/change.js';
import { changeLines } from '../../changes/change-lines.js';
import { DeviceReader, type ReaderOptions } from '../../changes/device-reader.js';
import { packChanges } from '../../changes/pack.js';
import { damagedPaths } from '../../changes/replay.js';
import type { Client } from '../../client/client.js';
import type { WaitOptions } from '../../client/deadline.js';
import { ClientError, RpcError } from '../../client/errors.js';
import type { Datastore, RunLabel } from '../../client/requests.js';
import type { DeviceAccess } from '../../plan/connect-device.js';
import type { Edit } from '../../plan/edit.js';
import { nameOf, type PlanDevice } from '../../plan/plan.js';
import { canValidate, discardedDraftWarning, draftIn } from '../protocols/candidate.js';
import { chooseProtocol } from '../protocols/choose-protocol.js';
import { takeLocks } from '../protocols/locks.js';
import { NAMED } from '../protocols/named.js';
import type { Protocol } from '../protocols/protocol.js';
import type { DeviceRecord } from '../recovery/run-record.js';
import { StagedEdits } from './staged-edits.js';

export interface ParticipantOptions extends ReaderOptions {
  readonly access: DeviceAccess;
}

/** One device's part in a run, up to each decision. It writes only through its first session. */
export class Participant {
  readonly name: string;
  readonly protocol: Protocol;
  readonly reader: DeviceReader;
  /** 'asked' means that the device may be prepared, and has to hear the decision. */
  phase: 'idle' | 'editing' | 'asked' = 'idle';
  /** The edits of the stage that is under way. */
  staged: StagedEdits;
  /** A second session, which only reads. */
  onlooker: Client | undefined;
  #id = randomUUID();
  #locks: readonly Datastore[] = [];

  constructor(
    readonly device: PlanDevice,
    readonly client: Client,
    readonly options: ParticipantOptions,
  ) {
    this.name = nameOf(device);
    this.protocol = chooseProtocol(client);
    this.reader = new DeviceReader(client, options);
    this.staged = new StagedEdits(this.reader, []);
  }

  get isLocked(): boolean {
    return this.#locks.length > 0;
  }

  get diff(): string[] {
    return changeLines(this.staged.changes);
  }

  recordOf(run: RunLabel): DeviceRecord {
    const { changes, probes } = this.staged;
    const isNamed = this.protocol === NAMED;
    return {
      ...this.options.access,
      ...{ name: this.name, protocol: this.protocol.name, id: this.#id, run, probes },
      hostKey: this.client.server.hostKey,
      changes: packChanges(changes),
      changesNothing: changes.length === 0,
      // A named transaction is never made again from the log, so that is not worth its cost.
      hasUnreadableParts: (!isNamed || changes.length === 0) && this.staged.hasUnreadableParts,
    };
  }

  /** Takes all of the protocol's locks, or none. */
  async lock(wait: WaitOptions): Promise<void> {
    this.#locks = await takeLocks(this.client, this.protocol.target, wait);
  }

  async unlock(): Promise<void> {
    const held = this.#locks;
    this.#locks = [];
    await Promise.all(held.map((datastore) => this.client.unlock(datastore)));
  }

  /** Sends the edits, and finds out what they change. Nothing goes live. */
  async stage(edits: readonly Edit[], { signal }: WaitOptions, showsDiff: boolean): Promise<void> {
    const { client, protocol } = this;
    [this.#id, this.staged] = [randomUUID(), new StagedEdits(this.reader, edits)];
    if (protocol.target === 'candidate') {
      const draft = await draftIn(client, { filter: this.staged.filter, signal });
      if (draft) this.options.warn(discardedDraftWarning(draft));
    }
    this.phase = 'editing';
    await this.staged.stage(protocol, { signal, isNarrow: protocol === NAMED && !showsDiff });
    const damaged = damagedPaths(reversed(this.staged.changes));
    if (protocol.goesLive !== 'for-good' || damaged.length === 0) return;
    throw new ClientError(
      `the change could not be reversed, since XML cannot carry the present value of ${listOfPaths(damaged)}; mend that on the device first`,
    );
  }

  /** Works out what the edits would change, without sending them. */
  async forecast(edits: readonly Edit[], { signal }: WaitOptions): Promise<void> {
    this.staged = new StagedEdits(this.reader, edits);
    await this.staged.stage(undefined, { signal, isNarrow: false });
  }

  check(wait: WaitOptions): Promise<unknown> {
    return this.protocol.check(this.client, this.staged.xml, wait);
  }

  /** netconfd forgets what has changed when it validates, and then commits nothing; so start anew. */
  async checkAndStageAgain(wait: WaitOptions): Promise<void> {
    await this.check(wait);
    if (!this.protocol.stagesEdits || !canValidate(this.client)) return;
    await this.client.discardChanges(wait);
    await this.staged.send(this.protocol.target, wait);
  }

  async prepare(run: RunLabel, options: WaitOptions & { confirmTimeoutSeconds: number }) {
    const { client, protocol, staged } = this;
    options.signal?.throwIfAborted();
    this.phase = 'asked';
    try {
      await protocol.prepare(client, { ...options, id: this.#id, run, edits: staged.xml });
    } catch (error) {
      if (error instanceof RpcError && (await this.#refusalLeftNothing())) this.phase = 'editing';
      throw error;
    }
  }

  async discard(): Promise<void> {
    const isEditing = this.phase === 'editing';
    this.phase = 'idle';
    if (isEditing) await this.protocol.discard(this.client);
  }

  /** The end of the session would free all this too, but perhaps only after we have returned. */
  async leave(): Promise<void> {
    await Promise.allSettled([this.discard(), this.unlock(), this.client.close()]);
    // It holds nothing, and a goodbye could wait behind a read that got no answer.
    this.onlooker?.destroy();
  }

  /** An ordinary device may report an error for a commit that has gone live, wholly or in part. */
  async #refusalLeftNothing(): Promise<boolean> {
    if (!this.protocol.goesLive) return true;
    return this.staged.observe(this.client, 'running', {}).then(
      () => this.staged.changes.length === 0,
      () => false,
    );
  }
}
