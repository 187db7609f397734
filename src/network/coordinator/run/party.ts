import { RpcError } from '../../client/errors.js';
import { messageOf } from '../../../base/util/message-of.js';
import type { Participant } from './participant.js';
import { nameOf, timingOf, type Plan, type Timing } from '../../plan/plan.js';
import type { DeviceResult, RunEvent, RunResult } from '../results.js';

/** Ends the first phase. The devices' own faults are kept by the party. */
export class Stopped extends Error {
  override readonly name = 'Stopped';
}

export interface PartyOptions {
  readonly signal?: AbortSignal | undefined;
  readonly tell: (event: RunEvent) => void;
}

/** The devices of one pass over a plan, and what has gone wrong with each. */
export class Party {
  readonly members: Participant[] = [];
  readonly timing: Timing;
  readonly signal: AbortSignal | undefined;
  readonly tell: (event: RunEvent) => void;
  readonly #faults = new Map<string, unknown>();

  constructor(
    readonly plan: Plan,
    options: PartyOptions,
  ) {
    this.timing = timingOf(plan);
    this.signal = options.signal;
    this.tell = options.tell;
  }

  /** Takes a step on many devices at once. If one fails, it stops when all have answered. */
  async each<D extends { readonly name: string; readonly client?: Participant['client'] }, T>(
    devices: readonly D[],
    step: (device: D) => T | Promise<T>,
  ): Promise<T[]> {
    this.stopIfInterrupted();
    const results: T[] = [];
    await Promise.all(
      devices.map(async (device, index) => {
        try {
          results[index] = await step(device);
        } catch (error) {
          // After anything but a refusal, a request may still be under way in that session.
          if (!(error instanceof RpcError || error instanceof Stopped)) device.client?.destroy();
          if (!this.signal?.aborted) this.#faults.set(device.name, error);
        }
      }),
    );
    this.stopIfInterrupted();
    if (this.#faults.size > 0) throw new Stopped();
    return results;
  }

  stopIfInterrupted(): void {
    if (this.signal?.aborted) throw new Stopped('interrupted');
  }

  /** What is known of a device while nothing has been applied. */
  resultOf(name: string): DeviceResult {
    const fault = this.#faults.get(name);
    return {
      name,
      protocol: this.members.find((member) => member.name === name)?.protocol.name,
      outcome: 'not-applied',
      detail: fault === undefined ? undefined : messageOf(fault),
      errors: fault instanceof RpcError ? fault.errors : undefined,
    };
  }

  /** The result of a pass that has prepared nothing for good. */
  aborted(cause: unknown): RunResult {
    const devices = this.plan.devices.map((device) => this.resultOf(nameOf(device)));
    return { status: 'aborted', reason: messageOf(cause) || undefined, devices };
  }

  async leave(): Promise<void> {
    await Promise.all(this.members.map((member) => member.leave()));
  }
}
