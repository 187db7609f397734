import { NetconfError } from '../../data/index.js';
import { collectGarbage, heapLimit, heapUsed, runPaced, type Paced } from '../../base/index.js';

export interface MemoryLimits {
  /** How full the heap may be, in percent, before large requests are refused. */
  readonly heapPercent: number;
}

export const DEFAULT_MEMORY_LIMITS: MemoryLimits = { heapPercent: 60 };

export type RequestSize = 'small' | 'large';

/** Work that pauses more often than this has passed some thousands of nodes. */
const MOST_SMALL_STEPS = 256;
/** The share of the heap that only small requests may use. */
const KEPT_FOR_SMALL = 0.15;
/** The heap must grow by this share before garbage is collected again. */
const GROWTH_BETWEEN_COLLECTIONS = 0.05;
/** Collections that free too little may take a quarter of the time, after a first 10 s. */
const [COLLECTION_COST, COLLECTION_BURST_MS] = [4, 10_000];

/**
 * Refuses requests before they exhaust the heap, which would end the process. It measures the
 * heap, so open transactions and snapshots count too. The devices of a process share one.
 */
export class HeapGuard {
  private readonly limit = heapLimit();
  private readonly share: number;
  /** What the last collection left. */
  private live = 0;
  private collectionsPaidAt = 0;

  constructor(limits: Partial<MemoryLimits> = {}) {
    this.share = { ...DEFAULT_MEMORY_LIMITS, ...limits }.heapPercent / 100;
  }

  /** Throws `resource-denied` unless there is room to go on, and for `bytes` more. */
  require(size: RequestSize, bytes = 0): void {
    const mark = this.limit * (this.share + (size === 'small' ? KEPT_FOR_SMALL : 0));
    if (bytes <= mark && this.isWithin(mark - bytes)) return;
    throw new NetconfError(
      'resource-denied',
      'the server has too little memory for this request; send it in smaller parts, end open ' +
        'transactions, or give the server a larger heap (--max-old-space-size)',
    );
  }

  /** `runPaced`, but the work is given up if memory runs short. */
  run<T>(work: Paced<T>): Promise<T> {
    return runPaced(work, (steps) => this.require(steps > MOST_SMALL_STEPS ? 'large' : 'small'));
  }

  private isWithin(mark: number): boolean {
    const used = heapUsed();
    if (used <= mark) return true;
    // What is used includes garbage, and only a collection tells how much.
    const hadRoom = this.live <= mark;
    if (hadRoom && used < this.live + this.limit * GROWTH_BETWEEN_COLLECTIONS) return true;
    const start = performance.now();
    if (!hadRoom && this.collectionsPaidAt > start + COLLECTION_BURST_MS) return false;
    collectGarbage();
    this.live = heapUsed();
    if (this.live <= mark) return true;
    const cost = COLLECTION_COST * (performance.now() - start);
    this.collectionsPaidAt = Math.max(this.collectionsPaidAt, start) + cost;
    return false;
  }
}
