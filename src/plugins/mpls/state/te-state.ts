import type { Config, DataNode, IndexDefinition } from '../../../device/plugin/api.js';
import type { Link } from '../link.js';
import { CROSS_CONNECT } from '../links.js';
import { inServiceBy, type Part } from '../part.js';
import { CROSS_CONNECTS, scalar, TE, TUNNELS } from '../tables.js';
import { owner } from './lsr-state.js';
import {
  CROSS_CONNECT_NEEDS,
  ownCrossConnectStatus,
  ownTunnelStatus,
  TUNNEL_NEEDS,
  type CurrentStatuses,
  type Statuses,
} from './oper-status.js';

const CONFIGURED = inServiceBy(TUNNELS, () => []);

/** The tunnels that are up unless a row that they need is not. */
const HOPEFUL: IndexDefinition = {
  list: TUNNELS.path,
  key: (tunnel) =>
    ownTunnelStatus(tunnel) === 'up' && CROSS_CONNECT.index.key(tunnel) ? [] : undefined,
};

const CROSS_CONNECTS_NOT_UP: IndexDefinition = {
  list: CROSS_CONNECTS.path,
  key: (row) => (ownCrossConnectStatus(row) === 'up' ? undefined : []),
};

const OUT_OF_SERVICE = new Map(
  [...CROSS_CONNECT_NEEDS, ...TUNNEL_NEEDS].map(({ to }): [unknown, IndexDefinition] => [
    to,
    { list: to.path, key: (row) => (to.inService(row) ? undefined : []) },
  ]),
);

function* usersLeftWithout(needs: readonly Link[], config: Config): Iterable<DataNode> {
  for (const link of needs) {
    const index = OUT_OF_SERVICE.get(link.to);
    for (const row of index ? config.index(index).find() : []) yield* link.usersOf(row, config);
  }
}

function* tunnelsLeftWithout(config: Config): Iterable<DataNode> {
  yield* usersLeftWithout(TUNNEL_NEEDS, config);
  for (const crossConnects of [
    config.index(CROSS_CONNECTS_NOT_UP).find(),
    usersLeftWithout(CROSS_CONNECT_NEEDS, config),
  ]) {
    for (const crossConnect of crossConnects) yield* CROSS_CONNECT.usersOf(crossConnect, config);
  }
}

/** While every link is up, this costs the rows that are out of service, and not the tunnels. */
function activeTunnels(config: Config, statuses: Statuses): number {
  if (statuses.hasLinkDown) {
    const tunnels = [...config.index(HOPEFUL).find()];
    return tunnels.filter((tunnel) => statuses.tunnel(tunnel, config) === 'up').length;
  }
  const hopeful = config.index(HOPEFUL).size;
  const down = new Set<string>();
  for (const tunnel of hopeful > 0 ? tunnelsLeftWithout(config) : []) {
    if (HOPEFUL.key(tunnel)) down.add(tunnel.keys.join());
  }
  return hopeful - down.size;
}

export const teState = (now: CurrentStatuses): Part => ({
  indexes: [CONFIGURED, HOPEFUL, CROSS_CONNECTS_NOT_UP, ...OUT_OF_SERVICE.values()],
  derive: {
    [scalar(TE, 'mplsTeScalars/mplsTunnelConfigured')]: (_, config) =>
      config.index(CONFIGURED).size,
    [scalar(TE, 'mplsTeScalars/mplsTunnelActive')]: (_, config) => activeTunnels(config, now()),
    [`${TUNNELS.path}/mplsTunnelOwner`]: owner,
    [`${TUNNELS.path}/mplsTunnelOperStatus`]: (row, config) => now().tunnel(row, config),
  },
});
