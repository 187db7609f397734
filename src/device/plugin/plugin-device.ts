import { branchFromJson } from '../../codec/index.js';
import { emptyRoot, validateParameters, type Notice } from '../../data/index.js';
import type { Log } from '../../base/index.js';
import type { DataSchema, Schema } from '../../models/yang/index.js';
import type { PluginDevice } from './api.js';
import { DATA_KINDS, SchemaPaths } from './schema-paths.js';
import { viewOf } from './vetoes.js';
import { childViewsOf } from './views/schema-view.js';

export interface DeviceParts {
  readonly name: string;
  readonly schema: Schema;
  readonly log: Log;
  readonly notify: (notice: Notice) => void;
  readonly announce: (node: DataSchema) => void;
}

export function pluginDevice({ name, schema, log, notify, announce }: DeviceParts): PluginDevice {
  const started = performance.now();
  const paths = new SchemaPaths(schema);
  return {
    name,
    log,
    uptime: () => Math.floor(performance.now() - started),
    serves: (path) => paths.exists(path),
    schema: childViewsOf(schema.root),
    announce(path) {
      const route = paths.route(path, DATA_KINDS);
      if (route) announce(route.target);
    },
    notify(path, json = {}, parent) {
      const route = paths.route(path, ['notification']);
      if (!route) return;
      const given = parent && viewOf(parent);
      if (given ? given.branch.schema !== route.target.parent : route.crossesList) {
        throw new TypeError(`the third argument must be the node that ${path} is defined in`);
      }
      const at = given?.location ?? route.through.map((step) => ({ schema: step }));
      const content = branchFromJson(route.target, json, schema);
      validateParameters(content, { schema, root: emptyRoot(schema), at });
      notify({ content, at });
    },
  };
}
