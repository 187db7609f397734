import type { WireVarbind } from 'net-snmp';
import {
  compareOids,
  formatOid,
  isWithin,
  MAX_ARC,
  type Oid,
} from '../../../models/mib/oid/oid.js';
import { InputError } from '../../../base/text/input-error.js';
import { printable } from '../../../base/text/printable.js';
import { TAGS } from '../protocol/ber-tags.js';
import { oidFromWire, valueFromWire } from '../protocol/varbind.js';
import { DEFAULT_WALK_LIMITS, NO_VALUE, type Reading } from './reading.js';
import { RemoteAgent, type AgentAddress, type Failure } from './remote-agent.js';

export interface WalkOptions {
  /** All of `iso` when absent. */
  readonly subtree?: Oid | undefined;
  readonly maxInstances?: number | undefined;
  readonly onProgress?: (instances: number, at: Oid) => void;
}

/** The walk cannot go on. What it has given so far is still good. */
export class WalkStopped extends InputError {}

const BULK_SIZE = 25;

/** Places ever further past `oid`: the next two siblings of it, and of each node above it. */
function* placesPast(oid: Oid, subtree: Oid): Iterable<Oid> {
  for (let length = oid.length; length > Math.max(2, subtree.length); length--) {
    const arc = oid[length - 1] ?? 0;
    for (const next of [arc + 1, arc + 2])
      if (next <= MAX_ARC) yield [...oid.slice(0, length - 1), next];
  }
}

class Walk {
  private last: Oid;
  private count = 0;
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
        const example = `after ${formatOid(this.last)}: ${batch.message}`;
        yield {
          subject: 'the agent',
          loss: {
            problem: 'an answer was an error or malformed, so the walk skipped ahead',
            example,
          },
        };
        batch = await this.skipAhead(batch);
      }
      for (const varbind of batch) {
        const oid = oidFromWire(varbind.oid) ?? this.last;
        if (varbind.type === TAGS.endOfMibView || !this.advanceTo(oid)) return;
        yield { oid, value: valueFromWire(varbind) ?? NO_VALUE };
      }
      this.options.onProgress?.(this.count, this.last);
    }
  }

  /** Falls back on GETNEXT, since a large answer may be lost, too big, or spoilt by one value. */
  private async nextBatch(): Promise<WireVarbind[] | Failure> {
    const bulk = await this.agent.after(this.last, this.count === 0 ? 1 : BULK_SIZE);
    const isUseless =
      'kind' in bulk ? this.count > 0 && bulk.kind !== 'refused' : bulk.length === 0;
    const batch = isUseless ? await this.agent.after(this.last, 1) : bulk;
    if ('kind' in batch && batch.kind !== 'unreadable') this.stopFor(batch);
    return batch;
  }

  private async skipAhead(failure: Failure): Promise<WireVarbind[]> {
    for (const place of placesPast(this.last, this.subtree)) {
      const batch = await this.agent.after(place, 1);
      if (!('kind' in batch)) return batch;
      if (batch.kind !== 'unreadable') this.stopFor(batch);
    }
    return this.stopFor(failure);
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
