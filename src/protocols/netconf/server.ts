import { DEFAULT_XML_LIMITS, messageOf, type XmlLimits } from '../../base/index.js';
import type { Device, DeviceStatistics } from '../../device/index.js';
import type { MessageChannel, Peer } from '../transport/index.js';
import { DEFAULT_NETCONF_LIMITS, type NetconfLimits } from './limits.js';
import { Script } from './personality/script.js';
import { RequestLog } from './request-log.js';
import { serveSession } from './serve-session.js';
import { newServerCounters, type ServerCounters } from './session/counters.js';
import type { ServerContext } from './session/session.js';
import { netconfState } from './state/netconf-state.js';

export interface NetconfStatistics extends DeviceStatistics, Readonly<ServerCounters> {
  readonly sessions: number;
}

/** What makes a device answer like somebody's router. It outlasts a restart of the device. */
export type Character = Pick<ServerContext, 'personality' | 'script' | 'requests'>;

/** NETCONF for one device: it is given channels, and serves a session on each. */
export class NetconfServer {
  private readonly context: ServerContext;
  private readonly attended = new Map<MessageChannel, Promise<void>>();

  constructor(
    device: Device,
    limits: { netconf?: Partial<NetconfLimits>; xml?: Partial<XmlLimits> } = {},
    {
      personality = {},
      script = new Script(),
      requests = new RequestLog(0),
      urlFolder,
    }: Partial<Character & Pick<ServerContext, 'urlFolder'>> = {},
  ) {
    this.context = {
      device,
      limits: { ...DEFAULT_NETCONF_LIMITS, ...limits.netconf },
      xmlLimits: { ...DEFAULT_XML_LIMITS, ...limits.xml },
      ...{ personality, script, requests, urlFolder },
      counters: newServerCounters(),
      sessions: new Set(),
    };
    const startTime = new Date();
    device.addState('ietf-netconf-monitoring', 'netconf-state', () =>
      netconfState(this.context, startTime),
    );
    // The device ends the sessions, but knows nothing of clients that have yet to say hello.
    device.closing.addEventListener('abort', () => {
      for (const channel of this.attended.keys()) channel.destroy();
    });
  }

  accept(channel: MessageChannel, peer: Peer): void {
    const { device } = this.context;
    if (device.closing.aborted) {
      channel.destroy();
      return;
    }
    const served = serveSession(channel, peer, this.context)
      .catch((error: unknown) => {
        device.log.error('a session failed inside the server', { error: messageOf(error) });
        channel.destroy();
      })
      .finally(() => this.attended.delete(channel));
    this.attended.set(channel, served);
  }

  get statistics(): NetconfStatistics {
    const { device, counters, sessions } = this.context;
    return { ...device.statistics, ...counters, sessions: sessions.size };
  }

  /** Resolves once every channel has been let go, which closing the device brings about. */
  async drained(): Promise<void> {
    await Promise.all(this.attended.values());
  }
}
