import { NetconfError } from '../../data/refusal.js';
import { collectGarbage, heapLimit, heapUsed } from '../../base/work/heap.js';
import { runPaced, type Work } from '../../base/work/work.js';

export interface MemoryLimits {
  /** How full the heap may be, in percent, before large requests are refused. */
  readonly heapPercent: number;
}

export const DEFAULT_MEMORY_LIMITS: MemoryLimits = { heapPercent: 60 };

export type Appetite = 'small' | 'large';

/** Work that pauses more often than this has passed some thousands of nodes. */
const MOST_SMALL_STEPS = 256;
/** Shares of the heap: what only small requests may use, and the growth between two collections. */
const [KEPT_FOR_SMALL, GROWTH_BETWEEN_COLLECTIONS] = [0.15, 0.05];
/** Collections that end in a refusal get a quarter of the time, after a burst. */
const [COLLECTION_COST, COLLECTION_BURST_MS] = [4, 10_000];

/**
 * Refuses requests before they exhaust the heap, which would end the process. It measures rather
 * than counts, so it sees transactions, snapshots and requests of any shape. Devices share one.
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
  require(appetite: Appetite, bytes = 0): void {
    const mark = this.limit * (this.share + (appetite === 'small' ? KEPT_FOR_SMALL : 0));
    if (bytes <= mark && this.isWithin(mark - bytes)) return;
    throw new NetconfError(
      'resource-denied',
      'the server has too little memory for this request; send it in smaller parts, end open ' +
        'transactions, or give the server a larger heap (--max-old-space-size)',
    );
  }

  /** `runPaced`, but the work is given up if memory runs short. */
  run<T>(work: Work<T>): Promise<T> {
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
