import { setTimeout as sleep } from 'node:timers/promises';
import { NetconfError, type ErrorTag } from '../data/index.js';

/** A scripted mishap, for testing the automation that drives a device. */
export interface Fault {
  /** The name of the RPC, such as `prepare-transaction`. */
  readonly rpc: string;
  /** `drop` closes the connection without a reply. */
  readonly action: 'refuse' | 'delay' | 'drop';
  /** For `delay` and `drop`: before the RPC is carried out (the default), or after it. */
  readonly when?: 'before' | 'after';
  /** How many requests it hits; every one by default. */
  readonly times?: number;
  /** How many requests it lets pass first. */
  readonly skip?: number;
  /** For `delay`; one second by default. */
  readonly delayMs?: number;
  /** For `refuse`; `operation-failed` by default. */
  readonly errorTag?: ErrorTag;
  readonly message?: string;
}

/** The request must get no reply, and the protocol must close the connection. */
export class NoAnswer extends Error {
  override readonly name = 'NoAnswer';
}

/** The faults that a device has been asked for. */
export class Faults {
  private armed: { fault: Fault; seen: number }[] = [];

  /** Replaces the script. */
  set(faults: readonly Fault[]): void {
    this.armed = faults.map((fault) => ({ fault, seen: 0 }));
  }

  /** Carries out a request, with whatever is scripted for it. */
  async around<T>(rpc: string, ended: AbortSignal, carryOut: () => Promise<T>): Promise<T> {
    const due = this.dueFor(rpc);
    const isLate = (fault: Fault): boolean => fault.when === 'after' && fault.action !== 'refuse';
    for (const fault of due) if (!isLate(fault)) await strike(fault, ended);
    try {
      return await carryOut();
    } finally {
      for (const fault of due) if (isLate(fault)) await strike(fault, ended);
    }
  }

  private dueFor(rpc: string): Fault[] {
    const due: Fault[] = [];
    for (const entry of this.armed) {
      if (entry.fault.rpc !== rpc) continue;
      const { skip = 0, times = Infinity } = entry.fault;
      entry.seen += 1;
      if (entry.seen > skip && entry.seen <= skip + times) due.push(entry.fault);
    }
    return due;
  }
}

async function strike(fault: Fault, ended: AbortSignal): Promise<void> {
  const { rpc, action, errorTag = 'operation-failed', delayMs = 1000 } = fault;
  if (action === 'refuse') {
    throw new NetconfError(errorTag, fault.message ?? `${rpc} is refused by a scripted fault`);
  }
  if (action === 'delay') await sleep(delayMs, undefined, { signal: ended }).catch(() => undefined);
  if (action === 'drop' || ended.aborted) throw new NoAnswer(`scripted fault at ${rpc}`);
}
