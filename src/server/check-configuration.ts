import { emptyRoot, Validator, type Branch } from '../data/index.js';
import { ADMINISTRATOR, PluginHost } from '../device/hosting.js';
import { runPaced, SILENT_LOG } from '../base/index.js';
import type { Schema } from '../models/yang/index.js';
import { builtInPlugins } from './built-in.js';
import type { Settings } from './settings.js';

type Limited = Pick<Settings, 'limits'>;

/** For a caller that deals with each refusal, so that one check names them all. */
export const EVERY_ERROR = {
  limits: { validation: { errors: Infinity }, plugin: { maxVetoes: Infinity } },
};

/** Runs the built-in rules, without a device, for as long as `use` takes. */
async function withRules<Result>(
  running: Branch,
  { schema, limits }: Limited & { schema: Schema },
  use: (rules: PluginHost) => Promise<Result>,
): Promise<Result> {
  const rules = new PluginHost({
    schema,
    deviceName: 'offline',
    builtIn: builtInPlugins(),
    limits: limits?.plugin,
    log: SILENT_LOG,
    notify: () => undefined,
  });
  try {
    await rules.start({ running });
    return await use(rules);
  } finally {
    await rules.stop();
  }
}

/** Throws the `NetconfErrors` with which an empty device would refuse `root`. */
export async function checkConfiguration(
  schema: Schema,
  root: Branch,
  { limits }: Limited = {},
): Promise<void> {
  const after = await runPaced(new Validator(schema, limits?.validation).validateAll(root));
  const before = emptyRoot(schema);
  await withRules(before, { schema, limits }, (rules) =>
    rules.validate({ id: 'offline', user: ADMINISTRATOR, before, after }),
  );
}

/** A valid configuration with the state that a device derives from it. */
export function withDerivedState(schema: Schema, root: Branch): Promise<Branch> {
  return withRules(root, { schema }, (rules) => rules.state(root));
}
