import { InputError, memo, messageOf } from '../../../base/index.js';
import type { Client } from '../../client/client.js';
import { ClientError, ConnectionError, RpcError } from '../../client/errors.js';
import { accessOf, dial, type DeviceAccess } from '../../plan/connect-device.js';
import { nameOf, timingOf, type Plan, type PlanDevice, type Timing } from '../../plan/plan.js';
import type { DeviceResult, RunEvent, RunResult } from '../results.js';
import { Participant } from './participant.js';

/** Ends the first phase. The devices' own faults are kept by the party. */
export class Stopped extends Error {
  override readonly name = 'Stopped';
}

/** A later change has touched these nodes, so an earlier one cannot be taken back. */
export class Conflict extends ClientError {
  constructor(
    message: string,
    readonly paths: readonly string[],
  ) {
    super(message);
  }
}

export interface PartyOptions {
  readonly signal?: AbortSignal | undefined;
  readonly tell: (event: RunEvent) => void;
  /** Where the devices' schemas are cached. */
  readonly data?: string | undefined;
  /** Members of an earlier pass. Those that still have their session go on with it, and its locks. */
  readonly inherited?: readonly Participant[];
}

/** After these, no request is still under way in the session. */
function leavesSessionIdle(error: unknown): boolean {
  const isAnswer = error instanceof ClientError && !(error instanceof ConnectionError);
  return isAnswer || error instanceof Stopped || error instanceof InputError;
}

/** The devices of one pass over a plan, and what has gone wrong with each. */
export class Party {
  /** Those that have been reached, in the plan's order. */
  members: readonly Participant[] = [];
  /** Those that are about no single device. */
  readonly warnings: string[] = [];
  readonly timing: Timing;
  readonly signal: AbortSignal | undefined;
  readonly tell: (event: RunEvent) => void;
  readonly #faults = new Map<string, unknown>();
  readonly #warnings = new Map<string, Set<string>>();

  constructor(
    readonly plan: Plan,
    readonly options: PartyOptions,
  ) {
    this.timing = timingOf(plan);
    this.signal = options.signal;
    this.tell = options.tell;
  }

  get hasFaults(): boolean {
    return this.#faults.size > 0;
  }

  /** Takes a step on many devices at once, and keeps the fault of each that fails. */
  async tryEach<D extends { readonly name: string; readonly client?: Client }, T>(
    devices: readonly D[],
    step: (device: D) => T | Promise<T>,
  ): Promise<(T | undefined)[]> {
    const attempt = async (device: D): Promise<T | undefined> => {
      try {
        return await step(device);
      } catch (error) {
        if (!leavesSessionIdle(error)) device.client?.destroy();
        if (!this.signal?.aborted) this.#faults.set(device.name, error);
        return undefined;
      }
    };
    return Promise.all(devices.map(attempt));
  }

  /** Like `tryEach`, but if one fails, it stops the pass when all have answered. */
  async each<D extends { readonly name: string; readonly client?: Client }, T>(
    devices: readonly D[],
    step: (device: D) => T | Promise<T>,
  ): Promise<T[]> {
    this.stopIfInterrupted();
    const results = await this.tryEach(devices, step);
    this.stopIfFailed();
    return results as T[];
  }

  /** Opens a session with every device that can be reached. */
  async connect(): Promise<void> {
    const devices = this.plan.devices.map((device) => ({ name: nameOf(device), device }));
    const members = await this.tryEach(devices, async ({ name, device }) => {
      const earlier = this.options.inherited?.find((member) => member.name === name);
      if (earlier?.client.isOpen) return earlier;
      const options = { access: accessOf(this.plan, device), warn: this.warnerOf(name) };
      const client = await this.#dial(device, options.access);
      return new Participant(device, client, { ...options, data: this.options.data });
    });
    this.members = members.filter((member) => member !== undefined);
  }

  secondSession({ device, client, options }: Participant): Promise<Client> {
    return this.#dial(device, { ...options.access, hostKey: client.server.hostKey });
  }

  #dial(device: PlanDevice, access: DeviceAccess): Promise<Client> {
    const { signal, timing } = this;
    const onWarning = this.warnerOf(nameOf(device));
    return dial(access, { ...timing, signal, onWarning, password: device.password });
  }

  warnerOf(name: string): (warning: string) => void {
    return (warning) => memo(this.#warnings, name, () => new Set()).add(warning);
  }

  stopIfInterrupted(): void {
    if (this.signal?.aborted) throw new Stopped('interrupted');
  }

  stopIfFailed(): void {
    this.stopIfInterrupted();
    if (this.hasFaults) throw new Stopped();
  }

  /** What is known of a device while nothing has been applied. */
  resultOf(name: string): DeviceResult {
    const [fault, warnings] = [this.#faults.get(name), this.#warnings.get(name)];
    return {
      name,
      protocol: this.members.find((member) => member.name === name)?.protocol.name,
      outcome: 'not-applied',
      detail: fault === undefined ? undefined : messageOf(fault),
      errors: fault instanceof RpcError ? fault.errors : undefined,
      conflicts: fault instanceof Conflict ? fault.paths : undefined,
      warnings: warnings && [...warnings],
    };
  }

  /** The result of a pass that has applied nothing. */
  result(status: RunResult['status'], cause: unknown = ''): RunResult {
    return {
      status,
      reason: messageOf(cause) || undefined,
      warnings: this.warnings.length > 0 ? this.warnings : undefined,
      devices: this.plan.devices.map((device) => this.resultOf(nameOf(device))),
    };
  }

  async leave(): Promise<void> {
    await Promise.all(this.members.map((member) => member.leave()));
  }
}
