import { setImmediate as pause, setTimeout as sleep } from 'node:timers/promises';
import { Deadline, messageOf, runPaced, type Log } from '../../base/index.js';
import { branchFromOwnJson, type JsonData } from '../../codec/index.js';
import { notificationOf } from '../events/subscription.js';
import { OnChangeSource } from './on-change/on-change-source.js';
import { PeriodicSource } from './periodic-source.js';
import type { Receiver } from './receiver.js';
import { SN, YP } from './refusals.js';
import type { Output, Publisher, Source } from './source.js';
import { StreamSource } from './stream-source.js';
import { describeTerms, type Terms } from './terms.js';

/** A subscription whose updates fail this often in a row is terminated. */
const MOST_FAILURES = 3;
const SLICE_MS = 2;

/** One subscription (RFC 8639 2.4.1). It sends a message at a time, so a slow reader costs nothing. */
export class EstablishedSubscription {
  readonly source: Source;
  private suspension: 'unsupportable-volume' | 'insufficient-resources' | undefined;
  private readonly counts = { sent: 0, excluded: 0 };
  private readonly stopTimer = new Deadline();
  private held: Promise<void> | undefined;
  /** When the message that the receiver has not yet taken was sent. */
  private unreadSince: number | undefined;
  private isBusy = false;
  private mayHaveMore = false;
  private isPastStopTime = false;
  private isModifiedUntold = false;
  private isOver = false;
  private failures = 0;

  constructor(
    readonly id: number,
    public terms: Terms,
    private readonly publisher: Publisher,
    private readonly link: { receiver: Receiver; log: Log; onEnd: () => void },
  ) {
    this.holdUntilReplied();
    this.source = sourceFor(terms, publisher, () => this.onDue());
    this.armStopTime();
  }

  /** Sends nothing until the present request has its reply, and then whatever is due. */
  holdUntilReplied(): void {
    const held = this.link.receiver.replied().then(() => {
      if (this.held === held) this.held = undefined;
      this.wake();
    });
    this.held = held;
  }

  /** `isUnasked` if a named filter has changed, which the receiver is told (RFC 8639 2.7.2). */
  modify(terms: Terms, { isUnasked = false } = {}): void {
    if (!isUnasked) this.holdUntilReplied();
    this.terms = terms;
    this.isModifiedUntold ||= isUnasked;
    this.source.modify(terms);
    this.armStopTime();
    this.wake();
  }

  end(): void {
    this.isOver = true;
    this.stopTimer.clear();
    this.source.stop();
    this.link.onEnd();
  }

  /** Ends the subscription, and tells the receiver why (RFC 8639 2.7.3). */
  terminate(reason: 'no-such-subscription' | 'filter-unavailable' | 'suspension-timeout'): void {
    this.end();
    const told = this.notice(SN, 'subscription-terminated', { reason });
    void Promise.all([told, this.held])
      .then(([it]) => this.link.receiver.send(it))
      .catch(this.report);
  }

  /** Its entry in `/subscriptions`. */
  describe(receiverName: string): JsonData {
    const receiver = {
      name: receiverName,
      'sent-event-records': this.counts.sent,
      'excluded-event-records': this.counts.excluded,
      state: this.suspension ? 'suspended' : 'active',
    };
    return { id: this.id, ...describeTerms(this.terms), receivers: { receiver: [receiver] } };
  }

  private armStopTime(): void {
    const { stopTime, datastore } = this.terms;
    if (stopTime === undefined) return;
    this.isPastStopTime = false;
    this.stopTimer.set(stopTime - Date.now(), () => {
      // Events from before the stop time may still be waiting.
      if (datastore) this.end();
      else this.source.stop();
      this.isPastStopTime = true;
      this.wake();
    });
  }

  private onDue(): void {
    const { maxBacklog, slowReaderMs } = this.publisher.limits;
    const unreadMs = performance.now() - (this.unreadSince ?? Infinity);
    if (this.source.backlog > maxBacklog || unreadMs > slowReaderMs) {
      this.suspension ??= 'unsupportable-volume';
    }
    if (this.suspension) this.source.dropBacklog();
    this.wake();
  }

  private wake(): void {
    this.mayHaveMore = true;
    if (this.isBusy) return;
    this.isBusy = true;
    void this.sendWhatIsDue();
  }

  private async sendWhatIsDue(): Promise<void> {
    for (let sliceEnd = 0; ;) {
      // The first pause lets the commit that has woken it be answered first.
      if (performance.now() > sliceEnd) {
        await pause();
        sliceEnd = performance.now() + SLICE_MS;
      }
      if (!this.mayHaveMore || this.held || this.isOver) break;
      this.mayHaveMore = false;
      try {
        if (await this.sendNext()) this.mayHaveMore = true;
        else if (this.isPastStopTime) this.end();
      } catch (error) {
        this.onFailure(error);
      }
    }
    this.isBusy = false;
  }

  /** False if nothing was due. */
  private async sendNext(): Promise<boolean> {
    if (this.suspension) await this.sitOutSuspension(this.suspension);
    else if (this.isModifiedUntold) {
      this.isModifiedUntold = false;
      await this.send(await this.notice(SN, 'subscription-modified', describeTerms(this.terms)));
    } else {
      const output = await this.source.next();
      this.failures = 0;
      if (!output) return false;
      await this.sendOutput(output);
    }
    return true;
  }

  /** A receiver that has taken the news of its suspension has caught up (RFC 8639 2.7.4). */
  private async sitOutSuspension(reason: string): Promise<void> {
    await this.send(await this.notice(SN, 'subscription-suspended', { reason }));
    if (this.failures > 0) await sleep(this.publisher.limits.statePollMs);
    const resumed = await this.notice(SN, 'subscription-resumed', {});
    this.suspension = undefined;
    await this.send(resumed);
  }

  private async sendOutput(output: Output): Promise<void> {
    if (output.kind === 'excluded') this.counts.excluded += 1;
    if (['event', 'contents', 'changes'].includes(output.kind)) this.counts.sent += 1;
    switch (output.kind) {
      case 'event':
        return this.send(output.notification);
      case 'contents':
        return this.send({ time: Date.now(), id: this.id, contents: output.contents });
      case 'changes': {
        const content = { 'datastore-changes': { 'yang-patch': output.patch } };
        return this.send(await this.notice(YP, 'push-change-update', content));
      }
      case 'replay-completed':
        return this.send(await this.notice(SN, 'replay-completed', {}));
      case 'excluded':
      case 'nothing':
    }
  }

  private async send(message: Parameters<Receiver['send']>[0]): Promise<void> {
    if (this.isOver) return;
    this.unreadSince = performance.now();
    await this.link.receiver.send(message).finally(() => (this.unreadSince = undefined));
  }

  private async notice(module: string, name: string, json: Record<string, JsonData | undefined>) {
    const { schema } = this.publisher;
    const node = schema.root.notifications.find(
      (it) => it.module.name === module && it.name === name,
    );
    if (!node) throw new Error(`the models lack the notification ${module}:${name}`);
    // Not refused for lack of memory: the source has already counted a patch as told.
    const content = await runPaced(branchFromOwnJson(node, { id: this.id, ...json }, schema));
    return notificationOf({ content, at: [] });
  }

  private onFailure(error: unknown): void {
    this.report(error);
    this.mayHaveMore = true;
    this.suspension = 'insufficient-resources';
    this.source.dropBacklog();
    if (++this.failures >= MOST_FAILURES) this.terminate('suspension-timeout');
  }

  private readonly report = (error: unknown): void => {
    const fields = { subscription: this.id, error: messageOf(error) };
    this.link.log.warn('cannot send an update to a subscriber', fields);
  };
}

function sourceFor(terms: Terms, publisher: Publisher, onDue: () => void): Source {
  const { datastore, trigger } = terms;
  if (!datastore || !trigger) return new StreamSource(terms, publisher, onDue);
  if (trigger.kind === 'periodic') return new PeriodicSource(datastore, terms, publisher, onDue);
  return new OnChangeSource(datastore, terms, trigger, publisher, onDue);
}
