import type { Client } from '../client/client.js';
import type { DeviceSchemas } from '../schemas/device-schemas.js';
import { MibTables } from './mib-tables.js';
import type { ShownTable } from './shown-table.js';
import { staticLsps } from './static-lsps.js';
import { interfaces } from './views/interfaces.js';
import { ldp } from './views/ldp.js';
import { labels, lsps } from './views/lsps.js';
import type { MplsView } from './views/mpls-view.js';
import { pseudowires } from './views/pseudowires.js';
import { tunnels } from './views/tunnels.js';
import { vrfs } from './views/vrfs.js';

export const VIEWS: ReadonlyMap<string, MplsView> = new Map(
  Object.entries({ interfaces, lsps, labels, tunnels, ldp, pseudowires, vrfs }),
);

/** The tables of some views, all from one reading of the device. */
export async function readViews(
  client: Client,
  schemas: DeviceSchemas,
  views: readonly MplsView[],
): Promise<ShownTable[]> {
  const mib = await MibTables.read(
    client,
    schemas,
    views.flatMap(({ reads }) => reads),
  );
  const others = views.some((view) => view.showsStaticLsps)
    ? await staticLsps(client, schemas)
    : [];
  return views.flatMap((view) => view.tables(mib, others));
}
