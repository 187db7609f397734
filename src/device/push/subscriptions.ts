import type { Log } from '../../base/index.js';
import type { JsonData } from '../../codec/index.js';
import { NetconfError } from '../../data/index.js';
import { invalidParameter } from '../datastore/refusals.js';
import type { DeviceSession } from '../device.js';
import { type Call, operation, type Operation } from '../operations/operation.js';
import { EstablishedSubscription } from './established-subscription.js';
import type { Filters } from './filters.js';
import type { PushLimits } from './limits.js';
import { OnChangeSource } from './on-change/on-change-source.js';
import type { Receiver } from './receiver.js';
import { refusal, SN, withReason, YP } from './refusals.js';
import type { Publisher } from './source.js';
import { targetIn, termsIn } from './terms.js';

interface Entry {
  readonly subscription: EstablishedSubscription;
  readonly owner: DeviceSession;
  readonly publisher: Publisher;
}

/** The lower half of the ids is for configured subscriptions (RFC 8639 6). */
const FIRST_ID = 2 ** 31;

/** The subscriptions that a device's sessions have established, and the RPCs that manage them. */
export class Subscriptions {
  readonly operations: readonly Operation[] = [
    {
      ...operation(`${SN}:establish-subscription`, (call) => this.establish(call), 'notification'),
      explain: withReason,
    },
    {
      ...operation(`${SN}:modify-subscription`, (call) => this.modify(call), 'notification'),
      explain: withReason,
    },
    operation(`${SN}:delete-subscription`, (call) => this.own(call).end(), 'notification'),
    operation(`${SN}:kill-subscription`, (call) => this.kill(call), 'notification'),
    operation(`${YP}:resync-subscription`, (call) => this.resync(call), 'notification'),
  ];
  private readonly entries = new Map<number, Entry>();
  private readonly receivers = new WeakMap<DeviceSession, Receiver>();
  private established = 0;

  constructor(
    private readonly filters: Filters,
    private readonly publisherFor: (call: Call) => Publisher,
    private readonly limits: PushLimits,
    private readonly log: Log,
  ) {}

  /** Lets a session establish subscriptions, which end with it. */
  attach(session: DeviceSession, receiver: Receiver): void {
    this.receivers.set(session, receiver);
    session.ended.addEventListener('abort', () => {
      for (const { subscription } of this.of(session)) subscription.end();
    });
  }

  of(session: DeviceSession): Entry[] {
    return [...this.entries.values()].filter(({ owner }) => owner === session);
  }

  /** RFC 8639 2.8. */
  get state(): JsonData {
    const described = Array.from(this.entries.values(), ({ subscription, owner }) =>
      subscription.describe(`session ${owner.id} (${owner.user})`),
    );
    return { subscription: described };
  }

  /** Follows the changes that a commit has made to named filters. */
  followFilters(): void {
    for (const { subscription, publisher } of this.entries.values()) {
      const { terms } = subscription;
      const { reference } = terms.filter ?? {};
      if (!reference) continue;
      const running = publisher.policy().readable(publisher.committed('running'));
      const filter = this.filters.named(
        reference.name,
        terms.datastore ? 'datastore' : 'stream',
        running,
      );
      if (!filter) subscription.terminate('filter-unavailable');
      else if (filter.reference?.text !== reference.text) {
        subscription.modify({ ...terms, filter }, { isUnasked: true });
      }
    }
  }

  private async establish(call: Call): Promise<JsonData> {
    const { input, session, capabilities } = call;
    const receiver = this.admitted(session);
    const encoding = input.optional('encoding') ?? `${SN}:encode-xml`;
    if (encoding !== `${SN}:encode-xml`)
      throw refusal('encoding-unsupported', 'the updates are in XML');
    const publisher = this.publisherFor(call);
    const datastore = targetIn(input, capabilities);
    const filter = await this.filterIn(call, datastore !== undefined);
    const terms = termsIn(input, { datastore, filter }, this.limits.minPeriodMs);
    this.requireRoom(session);
    const id = this.nextId();
    const link = { receiver, log: this.log, onEnd: () => this.entries.delete(id) };
    const subscription = new EstablishedSubscription(id, terms, publisher, link);
    this.entries.set(id, { subscription, owner: session, publisher });
    try {
      if (subscription.source instanceof OnChangeSource) await subscription.source.begin();
    } catch (error) {
      subscription.end();
      throw error;
    }
    if (session.ending) subscription.end();
    const { agedTime, creationTime } = publisher.notifier.log;
    const logStart = agedTime ?? creationTime;
    const isRevised = (terms.replayFrom ?? Infinity) < Date.parse(logStart);
    return { id, 'replay-start-time-revision': isRevised ? logStart : undefined };
  }

  private async modify(call: Call): Promise<void> {
    const { input, session, capabilities } = call;
    const earlier = this.own(call).terms;
    this.admitted(session);
    const { datastore } = earlier;
    const hasOtherFilter = [
      'stream-filter-name',
      'stream-subtree-filter',
      'stream-xpath-filter',
    ].some((name) => input.has(name));
    if (
      input.has('datastore')
        ? targetIn(input, capabilities) !== datastore
        : datastore && hasOtherFilter
    ) {
      throw invalidParameter(
        `the subscription is to ${datastore ?? 'the event stream'}, which cannot be changed`,
      );
    }
    const filter = await this.filterIn(call, datastore !== undefined);
    const terms = termsIn(input, { datastore, filter }, this.limits.minPeriodMs, earlier);
    // It may have ended while the filter was checked.
    this.own(call).modify(terms);
  }

  private kill({ input }: Call): void {
    const id = input.required('id');
    const entry = this.entries.get(Number(id));
    if (!entry) throw refusal('no-such-subscription', `there is no subscription ${id}`);
    entry.subscription.terminate('no-such-subscription');
  }

  private resync(call: Call): void {
    const subscription = this.own(call, 'no-such-subscription-resync');
    if (!(subscription.source instanceof OnChangeSource)) {
      throw refusal(
        'on-change-sync-unsupported',
        'only an on-change subscription can be synchronised',
      );
    }
    subscription.holdUntilReplied();
    subscription.source.resynchronise();
  }

  private own(
    { input, session }: Call,
    reason: 'no-such-subscription' | 'no-such-subscription-resync' = 'no-such-subscription',
  ): EstablishedSubscription {
    const id = input.required('id');
    const entry = this.entries.get(Number(id));
    if (entry?.owner === session) return entry.subscription;
    throw refusal(reason, `this session has no subscription ${id}`);
  }

  private admitted(session: DeviceSession): Receiver {
    const receiver = this.receivers.get(session);
    if (!receiver) {
      const message = 'this protocol cannot carry the updates; subscribe over NETCONF';
      throw new NetconfError('operation-not-supported', message, { type: 'protocol' });
    }
    receiver.admit();
    return receiver;
  }

  private filterIn({ input, policy, workspace }: Call, isDatastore: boolean) {
    const running = policy.readable(workspace.shared.running.root);
    return this.filters.in(input, isDatastore ? 'datastore' : 'stream', running);
  }

  private requireRoom(session: DeviceSession): void {
    const { maxPerSession, maxPerDevice } = this.limits;
    const full =
      (this.of(session).length >= maxPerSession && `a session may have ${maxPerSession}`) ||
      (this.entries.size >= maxPerDevice && `a device may have ${maxPerDevice}`);
    if (full) throw refusal('insufficient-resources', `${full} subscriptions; delete one first`);
  }

  private nextId(): number {
    let id: number;
    do id = FIRST_ID + (this.established++ % FIRST_ID);
    while (this.entries.has(id));
    return id;
  }
}
