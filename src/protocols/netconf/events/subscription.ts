import { isEmpty } from '../../../data/is-empty.js';
import type { Notice } from '../../../data/notice.js';
import type { Branch } from '../../../data/tree.js';
import { writeData } from '../../../codec/xml/write-data.js';
import { Deadline } from '../../../base/work/deadline.js';
import { messageOf } from '../../../base/util/message-of.js';
import { runPaced } from '../../../base/work/work.js';
import { buildXml } from '../../../base/xml/build-xml.js';
import type { Filter } from '../filters/filters.js';
import { NOTIFICATION } from '../namespaces.js';
import type { Services } from '../services.js';
import type { Session } from '../session/session.js';
import { type Event, noticeOf } from '../../../device/events/event.js';
import { eventDocument } from '../../../device/events/event-document.js';
import { readableNotice } from '../../../device/events/readable-notice.js';

/** RFC 5277 2.1.1. Times are milliseconds since the epoch. */
export interface SubscriptionTerms {
  readonly filter: Filter | undefined;
  readonly startTime: number | undefined;
  readonly stopTime: number | undefined;
}

const CLOSING_TAG = '</notification>';

/** One session's subscription. Events wait in its own queue, so a slow reader holds up nobody. */
export class Subscription {
  private readonly waiting = new Set<Event>();
  private readonly replay: Event[];
  private readonly deadline = new Deadline();
  private isOver = false;
  private wake: () => void = () => undefined;

  /** Collects events from now on; `start` begins sending them. */
  constructor(
    private readonly session: Session,
    private readonly device: Services,
    private readonly terms: SubscriptionTerms,
  ) {
    this.replay = terms.startTime === undefined ? [] : device.notifier.log.snapshot();
    device.notifier.subscribe(session.id, (event) => this.offer(event));
    session.ended.addEventListener('abort', this.end);
    if (terms.stopTime !== undefined) this.deadline.set(terms.stopTime - Date.now(), this.end);
    if (session.ending) this.end();
  }

  start(): void {
    void this.run()
      .catch((error: unknown) => this.giveUp(messageOf(error)))
      .finally(() => this.session.ended.removeEventListener('abort', this.end));
  }

  private readonly end = (): void => {
    this.isOver = true;
    this.deadline.clear();
    if (this.session.ending) this.device.notifier.unsubscribe(this.session.id);
    this.wake();
  };

  private offer(event: Event): void {
    if (this.isOver) return;
    const limit = this.device.limits.maxQueuedNotifications;
    if (this.waiting.add(event).size > limit) this.giveUp(`${limit} notifications are unread`);
    this.wake();
  }

  /** Dropping events unseen would be worse: the client can reconnect and replay. */
  private giveUp(reason: string): void {
    this.device.log.warn(`closing the session: ${reason}`, { session: this.session.id });
    this.waiting.clear();
    this.session.cutOff({ reason: 'other' });
  }

  private async run(): Promise<void> {
    for (const event of this.replay.splice(0)) await this.deliver(event);
    if (this.terms.startTime !== undefined) await this.announce('replayComplete');
    while (!this.isOver || this.waiting.size > 0) {
      if (this.waiting.size === 0) await new Promise<void>((resolve) => (this.wake = resolve));
      for (const event of this.waiting) {
        this.waiting.delete(event);
        await this.deliver(event);
      }
    }
    this.device.notifier.unsubscribe(this.session.id);
    if (!this.session.ending) await this.announce('notificationComplete');
  }

  private async deliver(event: Event): Promise<void> {
    const { filter, startTime = 0, stopTime = Infinity } = this.terms;
    if (this.session.ending || event.time < startTime || event.time > stopTime) return;
    const notice = this.permitted(event);
    if (!notice) return;
    const document = eventDocument(notice, this.device.schema);
    // A filter decides whether an event is sent, and does not cut it (RFC 5277 3.6).
    if (filter && isEmpty(await runPaced(filter.apply(document.root, document.schema)))) return;
    await this.send(document.root, event.time);
  }

  private permitted(event: Event): Notice | undefined {
    const { access, datastores, schema } = this.device;
    const notice = noticeOf(event, schema);
    const policy = access.policyFor(this.session.user, datastores.running.root);
    return notice && policy ? readableNotice(notice, policy, schema) : notice;
  }

  private async announce(name: 'replayComplete' | 'notificationComplete'): Promise<void> {
    const { schema } = this.device;
    const notice = noticeOf({ module: 'nc-notifications', name, at: [], content: {} }, schema);
    if (notice) await this.send(eventDocument(notice, schema).root, Date.now());
  }

  private async send(root: Branch, time: number): Promise<void> {
    const eventTime = { name: 'eventTime', text: new Date(time).toISOString() };
    const envelope = buildXml({
      name: 'notification',
      namespace: NOTIFICATION,
      children: [eventTime],
    });
    this.session.count('outNotifications');
    const opening = envelope.slice(0, -CLOSING_TAG.length);
    await this.session.channel.send([opening, ...writeData(root, this.device.schema), CLOSING_TAG]);
  }
}
