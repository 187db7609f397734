import { setImmediate } from 'node:timers/promises';
import type {
  Config,
  DataNode,
  JsonObject,
  PluginDevice,
  Transaction,
} from '../../../device/plugin/api.js';
import type { Statuses } from '../state/oper-status.js';
import { CROSS_CONNECTS, IF, INTERFACES, LSR, scalar, TE, TUNNELS } from '../tables.js';
import { rangesOf } from './ranges-of.js';
import {
  crossConnectTransitions,
  linkTransitions,
  tunnelTransitions,
  type Transition,
} from './transitions.js';

const CROSS_CONNECT_KEYS = ['mplsXCIndex', 'mplsXCInSegmentIndex', 'mplsXCOutSegmentIndex'];
const TUNNEL_KEYS = [
  'mplsTunnelIndex',
  'mplsTunnelInstance',
  'mplsTunnelIngressLSRId',
  'mplsTunnelEgressLSRId',
];
const SENT_PER_TURN = 256;

type Notification = readonly [path: string, first: JsonObject, second: JsonObject];

function objectOf(row: DataNode, leaves: readonly string[], more: JsonObject = {}): JsonObject {
  return { ...Object.fromEntries(leaves.map((leaf) => [leaf, row.get(leaf)])), ...more };
}

const comesUp = ({ to }: Transition) => to === 'up';
const goesDown = ({ from, to }: Transition) => to === 'down' && from !== undefined;

function* ofCrossConnects(
  transitions: readonly Transition[],
  config: Config,
): Iterable<Notification> {
  for (const [name, status, counts] of [
    ['mplsXCDown', 'down', goesDown],
    ['mplsXCUp', 'up', comesUp],
  ] as const) {
    const end = (row: DataNode) => objectOf(row, CROSS_CONNECT_KEYS, { mplsXCOperStatus: status });
    const rows = transitions.filter(counts).map(({ row }) => row);
    for (const [first, last] of rangesOf(rows, config))
      yield [`/${LSR}:${name}`, end(first), end(last)];
  }
}

/** mplsTunnelUp is for leaving the down state, to any other (RFC 3812). */
function ofTunnel(transition: Transition): Notification | undefined {
  const { row, from, to } = transition;
  const name = goesDown(transition)
    ? 'mplsTunnelDown'
    : from === 'down' || comesUp(transition)
      ? 'mplsTunnelUp'
      : undefined;
  const admin = objectOf(row, [...TUNNEL_KEYS, 'mplsTunnelAdminStatus']);
  return (
    name && [`/${TE}:${name}`, admin, objectOf(row, TUNNEL_KEYS, { mplsTunnelOperStatus: to })]
  );
}

/** Sends one device's MPLS notifications, as its enable objects allow. */
export class Notifier {
  private sent = 0;
  private thisSecond = { start: -Infinity, tunnels: 0 };

  constructor(private readonly device: PluginDevice) {}

  tellOfCommit(transaction: Transaction, statuses: Statuses): Promise<void> {
    return this.tell(
      transaction.after,
      () => crossConnectTransitions(transaction, statuses),
      (crossConnects) => tunnelTransitions(transaction, statuses, crossConnects),
    );
  }

  async tellOfLinks(config: Config, before: Statuses, after: Statuses): Promise<void> {
    if (!before.hasLinkDown && !after.hasLinkDown) return;
    await this.tell(
      config,
      () => linkTransitions(CROSS_CONNECTS, config, [before.crossConnect, after.crossConnect]),
      () => linkTransitions(TUNNELS, config, [before.tunnel, after.tunnel]),
    );
  }

  /** linkUp and linkDown (RFC 2863). */
  tellOfInterface(ifIndex: number, isUp: boolean, config: Config): void {
    const row = INTERFACES.rowsIn(config).get(ifIndex);
    const path = `/${IF}:${isUp ? 'linkUp' : 'linkDown'}`;
    if (row?.text('ifLinkUpDownTrapEnable') === 'disabled' || !this.device.serves(path)) return;
    this.device.notify(path, {
      'object-1': { ifIndex },
      'object-2': { ifIndex, ifAdminStatus: row?.text('ifAdminStatus') ?? 'up' },
      'object-3': { ifIndex, ifOperStatus: isUp ? 'up' : 'down' },
    });
  }

  private async tell(
    config: Config,
    findCrossConnects: () => Promise<Transition[]>,
    findTunnels: (crossConnects: readonly Transition[]) => Promise<Transition[]>,
  ): Promise<void> {
    const tellsOfCrossConnects = config.get(
      scalar(LSR, 'mplsLsrObjects/mplsXCNotificationsEnable'),
    );
    const tellsOfTunnels = config.get(scalar(TE, 'mplsTeObjects/mplsTunnelNotificationEnable'));
    if (!tellsOfCrossConnects && !tellsOfTunnels) return;
    const crossConnects = await findCrossConnects();
    for (const notification of ofCrossConnects(tellsOfCrossConnects ? crossConnects : [], config)) {
      await this.send(notification);
    }
    const rate =
      config.number(scalar(TE, 'mplsTeScalars/mplsTunnelNotificationMaxRate')) || Infinity;
    for (const transition of tellsOfTunnels ? await findTunnels(crossConnects) : []) {
      const notification = ofTunnel(transition);
      if (notification && this.isWithin(rate)) await this.send(notification);
    }
  }

  private isWithin(rate: number): boolean {
    const now = this.device.uptime();
    if (now - this.thisSecond.start >= 1000) this.thisSecond = { start: now, tunnels: 0 };
    return ++this.thisSecond.tunnels <= rate;
  }

  private async send([path, first, second]: Notification): Promise<void> {
    this.device.notify(path, { 'object-1': first, 'object-2': second });
    if (++this.sent % SENT_PER_TURN === 0) await setImmediate();
  }
}
