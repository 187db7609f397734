import { Deadline } from '../../../base/index.js';
import type { Branch, Change } from '../../../data/index.js';
import { formatResourcePath } from '../../../codec/index.js';
import { editsOf } from '../../operations/patch-edits.js';
import type { NmdaDatastore } from '../../read/query.js';
import type { Output, Publisher, Source } from '../source.js';
import type { OnChange, Terms } from '../terms.js';
import { PictureTaker } from './picture-taker.js';
import { compare, type Comparison, type Picture, selectionIn } from './pictures.js';
import { reportedChanges } from './reported-changes.js';

/** What the receiver knows, and how far the commits since then have been looked at. */
interface Progress {
  readonly told: Picture;
  readonly seen: Picture;
  /** The last change of each node between the two, by its path. */
  readonly meanwhile: Map<string, Change>;
}

/** The changes to what is selected, as YANG patches (RFC 8641 3.3). It follows commits only. */
export class OnChangeSource implements Source {
  private readonly pictures: PictureTaker;
  private readonly dampening = new Deadline();
  private readonly listeners: (() => void)[];
  /** The configuration after each commit that has not been looked at. */
  private waiting: Branch[] = [];
  /** Undefined until the first picture is taken. */
  private progress: Progress | undefined;
  private isSyncDue: boolean;
  private isDampened = false;
  private nextPatchId = 0;

  constructor(
    private readonly datastore: NmdaDatastore,
    private terms: Terms,
    private trigger: OnChange,
    private readonly publisher: Publisher,
    private readonly onDue: () => void,
  ) {
    this.isSyncDue = trigger.syncOnStart;
    this.pictures = new PictureTaker(datastore, publisher, onDue);
    this.listeners = [
      // A commit to another datastore may change the user's rights.
      publisher.onCommit(() => {
        this.waiting.push(publisher.committed(datastore));
        onDue();
      }),
      publisher.onStateChange(() => this.pictures.readAgainSoon()),
    ];
  }

  get backlog(): number {
    return this.waiting.length;
  }

  /** Without a first synchronisation, the receiver is taken to know the datastore as it is now. */
  async begin(): Promise<void> {
    if (!this.isSyncDue) this.startFrom(await this.takeNow());
  }

  async next(): Promise<Output | undefined> {
    if (this.isSyncDue) return this.synchronise();
    const { progress, publisher } = this;
    if (progress && (this.waiting.length > 0 || this.pictures.isDue)) {
      return (await this.lookAtNext(progress)) ?? { kind: 'nothing' };
    }
    if (!progress || this.isDampened || progress.meanwhile.size === 0) return undefined;
    const { told, seen, meanwhile } = progress;
    const paths = Array.from(meanwhile.values(), ({ path }) => path);
    const comparison = await publisher.run(compare(told, seen, publisher.schema, paths));
    return this.report(comparison, meanwhile.values(), seen);
  }

  /** The next patch then leads from the last one straight to the present (RFC 8641 3.11.1). */
  dropBacklog(): void {
    this.waiting = [this.publisher.committed(this.datastore)];
  }

  modify(terms: Terms): void {
    if (terms.filter !== this.terms.filter) {
      this.isSyncDue ||= this.trigger.syncOnStart;
      this.waiting.push(this.publisher.committed(this.datastore));
    }
    this.terms = terms;
    if (terms.trigger?.kind !== 'on-change') return;
    if (terms.trigger.dampeningMs !== this.trigger.dampeningMs) this.endDampening();
    this.trigger = terms.trigger;
  }

  /** RFC 8641 4.4.4. */
  resynchronise(): void {
    this.isSyncDue = true;
  }

  stop(): void {
    for (const stopListening of this.listeners) stopListening();
    this.pictures.stop();
    this.dampening.clear();
  }

  private async synchronise(): Promise<Output> {
    this.isSyncDue = false;
    try {
      const picture = await this.takeNow();
      const contents = await this.publisher.run(selectionIn(picture, this.publisher.schema));
      this.startFrom(picture);
      this.nextPatchId = 0;
      this.dampen();
      return { kind: 'contents', contents };
    } catch (error) {
      this.isSyncDue = true;
      throw error;
    }
  }

  private takeNow(): Promise<Picture> {
    this.waiting = [];
    return this.pictures.take(this.publisher.committed(this.datastore), this.terms.filter?.select);
  }

  private startFrom(picture: Picture): void {
    this.progress = { told: picture, seen: picture, meanwhile: new Map() };
  }

  private async lookAtNext({ told, seen, meanwhile }: Progress): Promise<Output | undefined> {
    const { publisher } = this;
    const stored = this.waiting.shift() ?? publisher.committed(this.datastore);
    const picture = await this.pictures.take(stored, this.terms.filter?.select, seen);
    const comparison = await publisher.run(compare(seen, picture, publisher.schema));
    if (meanwhile.size === 0 && !this.isDampened) return this.report(comparison, [], picture);
    for (const change of comparison.changes) {
      const key = formatResourcePath(change.path);
      if (change.kind !== 'move' || !meanwhile.has(key)) meanwhile.set(key, change);
    }
    this.progress = { told, seen: picture, meanwhile };
    return undefined;
  }

  private async report(
    comparison: Comparison,
    meanwhile: Iterable<Change>,
    reached: Picture,
  ): Promise<Output | undefined> {
    const changes = reportedChanges(comparison, meanwhile);
    const { schema } = this.publisher;
    const all = await this.publisher.run(editsOf(changes, { root: comparison.after }, schema));
    const edit = all.filter(({ operation }) => !this.trigger.excluded.includes(operation));
    this.startFrom(reached);
    if (edit.length === 0) return undefined;
    this.dampen();
    const patch = { 'patch-id': String(this.nextPatchId), edit };
    this.nextPatchId = (this.nextPatchId + 1) % 2 ** 32;
    return { kind: 'changes', patch };
  }

  private dampen(): void {
    this.isDampened = this.trigger.dampeningMs > 0;
    if (!this.isDampened) return;
    this.dampening.set(this.trigger.dampeningMs, () => {
      this.endDampening();
      this.onDue();
    });
  }

  private endDampening(): void {
    this.isDampened = false;
    this.dampening.clear();
  }
}
