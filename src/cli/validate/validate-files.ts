import type { Command } from 'commander';
import { readDataFile } from '../../codec/index.js';
import { describeRefusals, withoutVolatileRows } from '../../device/hosting.js';
import {
  checkConfiguration,
  DeviceModels,
  devicePlans,
  loadModels,
  type Settings,
} from '../../server/index.js';
import { InputError, printable, runPaced, type Diagnostic } from '../../base/index.js';
import { printWarning } from '../options/model-options.js';
import { settingsFrom } from '../options/settings-from.js';
import { UsageError } from '../usage-error.js';
import { holdsOnlyState } from './holds-only-state.js';
import type { Branch } from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';

const NOT_DATA =
  'if this is a plan, check it with lockstep diff; if it holds settings, give it with --config';

/** Plans and settings are the other YAML files that people have, and both list devices. */
function withAdvice(faults: readonly Diagnostic[], file: string): readonly Diagnostic[] {
  const listsDevices = faults.some(({ message }) => message.includes('"devices" at the top level'));
  return listsDevices ? [...faults, { file, message: NOT_DATA }] : faults;
}

function diagnosticsIn(thrown: unknown, file: string): readonly Diagnostic[] {
  if (thrown instanceof InputError) return thrown.diagnostics;
  return describeRefusals(thrown).map((message) => ({ file, message }));
}

/** With `boot: startup`, a device starts without the volatile rows, to which others may refer. */
async function checkAsInit(schema: Schema, root: Branch, settings: Settings): Promise<void> {
  const loaded = settings.boot === 'startup' ? await runPaced(withoutVolatileRows(root)) : root;
  await checkConfiguration(schema, loaded, settings);
}

/** Checks the files that the settings give each device, merged as `serve` merges them. */
async function faultsOfDevices(
  settings: Settings,
  models: DeviceModels,
): Promise<(readonly Diagnostic[])[]> {
  const faults = new Map<string, readonly Diagnostic[]>();
  for (const { name, init, state, ownModels } of devicePlans(settings)) {
    const { schema, files } = await models.of(name, ownModels);
    const names = [...init, ...state].join(', ');
    const key = names + schema.fingerprint;
    if (names === '' || faults.has(key)) continue;
    try {
      const root = files.configuration(init);
      if (root) await checkAsInit(schema, root, settings);
      files.state(state);
      faults.set(key, []);
      console.log(`${printable(names)}: valid`);
    } catch (error) {
      faults.set(key, diagnosticsIn(error, init.join(', ')));
    }
  }
  return [...faults.values()].filter(({ length }) => length > 0);
}

/** In `--state a.xml b.xml`, the second file may be a configuration or more state. */
function followsStateFlag(file: string): boolean {
  const before = process.argv.slice(0, process.argv.lastIndexOf(file));
  return before.findLast((word) => word.startsWith('-')) === '--state';
}

export interface ValidateOptions {
  readonly state?: readonly string[];
  readonly verbose?: boolean;
}

/** Goes through every file, and then throws what was wrong with any. */
export async function validateFiles(
  command: Command,
  files: string[],
  { state: stateFiles = [], verbose = false }: ValidateOptions,
): Promise<void> {
  const module = files.find((file) => /\.(?:yang|yin|mib|my)$/i.test(file));
  if (module !== undefined) {
    const flag = /\.(?:yang|yin)$/i.test(module) ? '--yang' : '--mib';
    throw new UsageError({ file: module, message: `is a model, not data; give it with ${flag}` });
  }
  const settings = await settingsFrom(command);
  const listing = verbose ? { detail: printWarning } : { howToListAll: '--verbose lists them all' };
  const schema = await loadModels(settings, printWarning, listing);
  const models = new DeviceModels(settings, schema, { warn: printWarning, ...listing });
  if (settings.plugins?.length)
    printWarning({ message: 'plug-ins are not run here, and may refuse more' });
  const faults: (readonly Diagnostic[])[] = [];
  const check = async (file: string, state: boolean): Promise<void> => {
    try {
      const onSkippedState = () => readDataFile(file, schema, { state: true });
      const root = readDataFile(file, schema, { state, onSkippedState, warn: printWarning });
      if (!state) await checkAsInit(schema, root, settings);
      console.log(`${printable(file)}: valid`);
    } catch (error) {
      if (!state && followsStateFlag(file) && holdsOnlyState(file, schema))
        return check(file, true);
      faults.push(withAdvice(diagnosticsIn(error, file), file));
    }
  };
  for (const file of files) await check(file, false);
  for (const file of stateFiles) await check(file, true);
  const isToldFiles = files.length + stateFiles.length > 0;
  if (!isToldFiles) faults.push(...(await faultsOfDevices(settings, models)));
  if (faults.length > 0) throw new InputError(faults.flat());
  if (!isToldFiles) console.log(`${schema.modules.length} modules: valid`);
}
