import { emptyRoot } from '../data/nodes.js';
import type { Branch } from '../data/tree.js';
import { Validator } from '../data/validate/validator.js';
import { ADMINISTRATOR } from '../netconf/access/administrator.js';
import { PluginHost } from '../plugin/plugin-host.js';
import { SILENT_LOG } from '../work/log.js';
import { runPaced } from '../work/work.js';
import type { Schema } from '../yang/schema.js';
import { builtInPlugins } from './built-in.js';
import type { Settings } from './settings.js';

/** Throws the `NetconfErrors` with which an empty device would refuse `root`. */
export async function checkConfiguration(
  schema: Schema,
  root: Branch,
  { limits }: Pick<Settings, 'limits'> = {},
): Promise<void> {
  const after = await runPaced(new Validator(schema, limits?.validation).validateAll(root));
  const rules = new PluginHost({
    schema,
    deviceName: 'offline',
    builtIn: builtInPlugins(schema),
    limits: limits?.plugin,
    log: SILENT_LOG,
    notify: () => undefined,
  });
  const before = emptyRoot(schema);
  try {
    await rules.start({ running: before });
    await rules.validate({ id: 'offline', user: ADMINISTRATOR, before, after });
  } finally {
    await rules.stop();
  }
}
