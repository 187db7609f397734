// What the page asks about one device.
import { readViews, VIEWS } from '../show/read-views.js';
import { summaryOf } from '../show/summary.js';
import type { DeviceSummary, NodeView, TablePage } from './api.js';
import { browseNode, type BrowsedNode } from './browse-node.js';
import { HttpError } from './http/guard.js';
import type { Call, Routes } from './http/listen.js';
import { PagedTable } from './paged-table.js';
import { RecentReadings } from './recent-readings.js';
import type { WatchedDevice } from './watched-device.js';

export function deviceRoutes(deviceNamed: (name: string) => WatchedDevice): Routes {
  const [tables, nodes] = [new RecentReadings<PagedTable[]>(), new RecentReadings<BrowsedNode>()];

  /** Counters change without notice, so the page has a button that makes `refresh` differ. */
  function asked({ query }: Call, subject: string) {
    const name = query.get('device') ?? '';
    const device = deviceNamed(name);
    const what = query.get(subject) ?? '';
    const version = `${device.version} ${query.get('refresh') ?? ''}`;
    return { device, what, key: JSON.stringify([name, what]), version };
  }

  async function summary(call: Call): Promise<DeviceSummary> {
    const { device } = asked(call, '');
    return summaryOf(device.client, await device.schemas);
  }

  async function table(call: Call): Promise<TablePage[]> {
    const { device, what, key, version } = asked(call, 'view');
    const view = VIEWS.get(what);
    if (!view) throw new HttpError(404, 'there is no such table');
    const read = await tables.get(key, version, async () => {
      const shown = await readViews(device.client, await device.schemas, [view]);
      return shown.map((it) => new PagedTable(it));
    });
    return read.map((it) => it.page(call.query));
  }

  async function node(call: Call): Promise<NodeView> {
    const { device, what, key, version } = asked(call, 'path');
    const read = await nodes.get(key, version, async () =>
      browseNode(device.client, await (await device.schemas).compile(), what),
    );
    return { ...read, entries: read.entries?.page(call.query) };
  }

  return new Map<string, (call: Call) => unknown>([
    ['GET /api/summary', summary],
    ['GET /api/table', table],
    ['GET /api/node', node],
  ]);
}
