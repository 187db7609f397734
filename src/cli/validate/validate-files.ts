import type { Command } from 'commander';
import { readDataFile } from '../../codec/files/read-data-file.js';
import { describeRefusals } from '../../device/datastore/recovery/describe-refusals.js';
import { checkConfiguration } from '../../server/check-configuration.js';
import { loadModels } from '../../server/load-models.js';
import { InputError, type Diagnostic } from '../../base/text/input-error.js';
import { printable } from '../../base/text/printable.js';
import { printWarning } from '../options/model-options.js';
import { settingsFrom } from '../options/settings-from.js';
import { UsageError } from '../usage-error.js';

function diagnosticsIn(thrown: unknown, file: string): readonly Diagnostic[] {
  if (thrown instanceof InputError) return thrown.diagnostics;
  return describeRefusals(thrown).map((message) => ({ file, message }));
}

/** Goes through every file, and then throws what was wrong with any. */
export async function validateFiles(
  command: Command,
  files: string[],
  stateFiles: string[],
): Promise<void> {
  const module = files.find((file) => /\.(?:yang|mib|my)$/i.test(file));
  if (module !== undefined) {
    const flag = /\.yang$/i.test(module) ? '--yang' : '--mib';
    throw new UsageError({ file: module, message: `is a model, not XML; give it with ${flag}` });
  }
  const settings = await settingsFrom(command);
  const schema = await loadModels(settings, printWarning);
  const faults: (readonly Diagnostic[])[] = [];
  const check = async (file: string, state: boolean): Promise<void> => {
    try {
      const onSkippedState = () => readDataFile(file, schema, { state: true });
      const root = readDataFile(file, schema, { state, onSkippedState, warn: printWarning });
      if (!state) await checkConfiguration(schema, root, settings);
      console.log(`${printable(file)}: valid`);
    } catch (error) {
      faults.push(diagnosticsIn(error, file));
    }
  };
  for (const file of files) await check(file, false);
  for (const file of stateFiles) await check(file, true);
  if (faults.length > 0) throw new InputError(faults.flat());
  if (files.length + stateFiles.length === 0)
    console.log(`${schema.modules.length} modules: valid`);
}
