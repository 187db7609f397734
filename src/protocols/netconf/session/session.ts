import { messageOf, type XmlLimits } from '../../../base/index.js';
import type {
  DatastoreUpdate,
  Device,
  DeviceSession,
  Ending,
  Notification,
} from '../../../device/index.js';
import type { MessageChannel, Peer } from '../../transport/index.js';
import type { NetconfLimits } from '../limits.js';
import type { Personality } from '../personality/personality.js';
import type { Script } from '../personality/script.js';
import type { RequestLog } from '../request-log.js';
import type { UrlFolder } from '../url-folder.js';
import { notificationMessage } from '../wire/notification.js';
import { newSessionCounters, type ServerCounters, type SessionCounters } from './counters.js';
import type { Agreement } from './hello.js';
import { ChannelReceiver } from './receiver.js';

/** What the NETCONF sessions of one device share. */
export interface ServerContext {
  readonly device: Device;
  readonly limits: NetconfLimits;
  readonly xmlLimits: XmlLimits;
  readonly personality: Personality;
  readonly script: Script;
  readonly requests: RequestLog;
  readonly urlFolder: UrlFolder | undefined;
  readonly counters: ServerCounters;
  readonly sessions: Set<NetconfSession>;
}

/** One client's channel from after the hellos, and its session on the device. */
export class NetconfSession {
  readonly onDevice: DeviceSession;
  readonly loginTime = new Date();
  readonly counters = newSessionCounters();
  /** Whether the present transaction was started `with-inactive`. */
  transactionShowsInactive = false;
  readonly receiver: ChannelReceiver;

  constructor(
    id: number,
    readonly peer: Peer,
    readonly channel: MessageChannel,
    readonly agreement: Agreement,
    readonly server: ServerContext,
  ) {
    const { maxSubscriptionBytes } = server.limits;
    this.receiver = new ChannelReceiver((message) => this.notify(message), maxSubscriptionBytes);
    this.onDevice = server.device.open(peer, {
      id,
      announce: true,
      privateCandidate: agreement.privateCandidate,
      receiver: this.receiver,
      disconnect: () => channel.destroy(),
    });
  }

  count(counter: keyof SessionCounters): void {
    this.counters[counter] += 1;
    this.server.counters[counter] += 1;
  }

  /** Resolves once the channel has taken it. */
  private notify(notification: Notification | DatastoreUpdate): Promise<void> {
    this.count('outNotifications');
    return this.channel.send(notificationMessage(notification, this.server.device.schema));
  }

  /** Ends the session at once, without sending what is still on its way. */
  giveUp(error: unknown, ending: Ending = { reason: 'other' }): void {
    const { id } = this.onDevice;
    this.server.device.log.warn(`closing the session: ${messageOf(error)}`, { session: id });
    void this.onDevice.close(ending);
    this.channel.destroy();
  }
}
