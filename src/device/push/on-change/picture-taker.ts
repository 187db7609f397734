import { Deadline, type Paced } from '../../../base/index.js';
import type { Branch } from '../../../data/index.js';
import type { NmdaDatastore } from '../../read/query.js';
import { type Selector, wholeTreeFor } from '../../read/selectors.js';
import type { Publisher } from '../source.js';
import { frozen, frozenWhereTouched, type Picture } from './pictures.js';

/** A selection of this many entries is read whole at each commit, so that one update tells all. */
const SMALL_SELECTION = 500;
/** Reading state again takes at most about a tenth of the time. */
const REST_PER_WORK = 10;

/**
 * Takes the pictures of one on-change subscription. Configuration is immutable, so its picture is a
 * pointer. State changes without a commit, so it is copied, and read again from time to time.
 */
export class PictureTaker {
  private readonly timer = new Deadline();
  private isReadDue = false;
  /** Whether state may have changed since the last whole read began. */
  private mayBeStale = false;
  private isStopped = false;
  private lastRead = { steps: 0, restsUntil: 0 };

  constructor(
    private readonly datastore: NmdaDatastore,
    private readonly publisher: Publisher,
    private readonly onStateDue: () => void,
  ) {}

  /** Whether the state should be read again although nothing has been committed. */
  get isDue(): boolean {
    return this.isReadDue;
  }

  async take(stored: Branch, select: Selector | undefined, earlier?: Picture): Promise<Picture> {
    const { datastore, publisher } = this;
    const policy = publisher.policy();
    const hasState = datastore === 'operational';
    const root = hasState ? publisher.committed(datastore) : stored;
    const isWholeRead = this.isReadDue || this.lastRead.steps <= SMALL_SELECTION;
    this.isReadDue = false;
    if (isWholeRead) this.mayBeStale = false;
    const start = performance.now();
    const query = { datastore, select: select && wholeTreeFor(select.mayTouch) };
    const tree = await publisher.read(query, policy, root);
    const live = { stored: root, policy, select, tree, isFrozen: false };
    if (!hasState) return live;
    if (earlier && !isWholeRead) {
      const patched = await publisher.run(frozenWhereTouched(live, publisher.schema, earlier));
      // State that is derived from the change may lie in other entries.
      this.readAgainSoon();
      if (patched) return patched;
    }
    return publisher.run(this.readWhole(live, earlier, start));
  }

  /** State may have changed. */
  readAgainSoon(): void {
    if (this.datastore !== 'operational' || this.mayBeStale) return;
    this.mayBeStale = true;
    this.readAgainIn(0);
  }

  stop(): void {
    this.isStopped = true;
    this.timer.clear();
  }

  private *readWhole(live: Picture, earlier: Picture | undefined, start: number): Paced<Picture> {
    const work = frozen(live, this.publisher.schema, earlier);
    for (let steps = 0; ; steps++) {
      const step = work.next();
      if (step.done) {
        const now = performance.now();
        const rest = steps > SMALL_SELECTION ? REST_PER_WORK * (now - start) : 0;
        this.lastRead = { steps, restsUntil: now + rest };
        this.readAgainIn(this.mayBeStale ? 0 : this.publisher.limits.statePollMs);
        return step.value;
      }
      yield;
    }
  }

  private readAgainIn(ms: number): void {
    if (this.isStopped) return;
    this.timer.set(Math.max(ms, this.lastRead.restsUntil - performance.now()), () => {
      this.isReadDue = true;
      this.onStateDue();
    });
  }
}
