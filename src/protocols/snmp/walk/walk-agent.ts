import type { WireVarbind } from 'net-snmp';
import { compareOids, formatOid, isWithin, type Oid } from '../../../models/mib/index.js';
import { InputError, printable } from '../../../base/index.js';
import { TAGS } from '../protocol/ber-tags.js';
import { MALFORMED_TAG } from '../protocol/mend-ber.js';
import { oidFromWire, valueFromWire } from '../protocol/varbind.js';
import { DEFAULT_WALK_LIMITS, NO_VALUE, type Reading } from './reading.js';
import { RemoteAgent, type AgentAddress, type Failure } from './remote-agent.js';
import { skipFailure } from './skip-failure.js';

export interface WalkOptions {
  /** All of `iso` when absent. */
  readonly subtree?: Oid | undefined;
  readonly maxInstances?: number | undefined;
  readonly onProgress?: (instances: number, at: Oid) => void;
}

/** The walk cannot go on. What it has given so far is still good. */
export class WalkStopped extends InputError {}

const BULK_SIZE = 25;

function failedInstance(example: string): Reading {
  const problem = 'an answer was an error or malformed, so the walk went on without that value';
  return { subject: 'the agent', loss: { problem, example }, isInstance: true };
}

class Walk {
  private last: Oid;
  private count = 0;
  private bulkSize = BULK_SIZE;
  private hasBulkWorked = false;
  /** GETNEXT is used until this many instances have been read. */
  private singlyUntil = 1;
  private readonly subtree: Oid;

  constructor(
    private readonly agent: RemoteAgent,
    private readonly address: AgentAddress,
    private readonly options: WalkOptions,
  ) {
    this.last = this.subtree = options.subtree ?? [1];
  }

  async *readings(): AsyncIterable<Reading> {
    for (;;) {
      let batch = await this.nextBatch();
      if ('kind' in batch) {
        yield failedInstance(`after ${formatOid(this.last)}: ${batch.message}`);
        batch = await this.skipAhead(batch);
      }
      for (const varbind of batch) {
        const oid = oidFromWire(varbind.oid) ?? this.last;
        if (varbind.type === TAGS.endOfMibView || !this.advanceTo(oid)) return;
        if (varbind.type === MALFORMED_TAG) yield failedInstance(formatOid(oid));
        else yield { oid, value: valueFromWire(varbind) ?? NO_VALUE };
      }
      this.options.onProgress?.(this.count, this.last);
    }
  }

  private async nextBatch(): Promise<WireVarbind[] | Failure> {
    const isBulk = this.bulkSize > 1 && this.count >= this.singlyUntil;
    const batch = (isBulk && (await this.nextInBulk())) || (await this.agent.after(this.last, 1));
    if ('kind' in batch && batch.kind !== 'unreadable') this.stopFor(batch);
    return batch;
  }

  /** Undefined if GETNEXT must be tried: a large answer may be lost, too big or spoilt by one value. */
  private async nextInBulk(): Promise<WireVarbind[] | undefined> {
    const bulk = await this.agent.after(this.last, this.bulkSize);
    if (!('kind' in bulk) && bulk.length > 0) {
      this.hasBulkWorked = true;
      return bulk;
    }
    this.singlyUntil = this.count + this.bulkSize;
    // Silence costs the whole time-out, so the same request is never risked again.
    if ('kind' in bulk && bulk.kind === 'silent')
      this.bulkSize = this.hasBulkWorked ? Math.ceil(this.bulkSize / 5) : 1;
    return undefined;
  }

  private async skipAhead(failure: Failure): Promise<WireVarbind[]> {
    const probe = async (place: Oid) => {
      const batch = await this.agent.after(place, 1);
      if (!('kind' in batch)) return batch;
      return batch.kind === 'unreadable' ? undefined : this.stopFor(batch);
    };
    return (await skipFailure(probe, this.last)) ?? this.stopFor(failure);
  }

  /** False if `oid` is past the subtree. */
  private advanceTo(oid: Oid): boolean {
    const { maxInstances = DEFAULT_WALK_LIMITS.maxInstances } = this.options;
    if (compareOids(oid, this.last) <= 0) {
      this.stop(
        `loops: after ${formatOid(this.last)} it gave ${formatOid(oid)}; walk a later part with --subtree`,
      );
    }
    if (!isWithin(oid, this.subtree)) return false;
    if (++this.count > maxInstances) {
      this.stop(
        `gave more than ${maxInstances} instances; narrow the walk with --subtree, or raise --max-instances`,
      );
    }
    this.last = oid;
    return true;
  }

  private stopFor({ kind, message }: Failure): never {
    if (kind !== 'silent')
      this.stop(`cannot be walked: ${printable(message)}; check the address and the credentials`);
    if (this.count > 0)
      this.stop(`went silent after ${formatOid(this.last)}; try a longer --timeout`);
    this.stop(
      'does not answer; check the address and the credentials (a wrong community gets no answer)',
    );
  }

  private stop(reason: string): never {
    throw new WalkStopped(`the agent at ${this.address.host}:${this.address.port} ${reason}`);
  }
}

/** Every instance of a live agent, in order. Throws {@link WalkStopped}. */
export async function* walkAgent(
  address: AgentAddress,
  options: WalkOptions = {},
): AsyncIterable<Reading> {
  const agent = new RemoteAgent(address);
  try {
    yield* new Walk(agent, address, options).readings();
  } finally {
    agent.close();
  }
}
