import type { Command } from 'commander';
import { printable } from '../base/index.js';
import { moduleTree, pathTree, readPath, UnknownNodeError } from '../codec/index.js';
import type { Schema } from '../models/yang/index.js';
import { loadModels } from '../server/index.js';
import { withDevice } from './options/device-options.js';
import { printWarning } from './options/model-options.js';
import { settingsFrom } from './options/settings-from.js';
import { printJson, printLines } from './output/print-lines.js';
import { schemasOf } from './show-device.js';

const DEVICE_FLAGS = ['host', 'port', 'data'];

function diagrams(schema: Schema, what: string | undefined): string[] {
  if (what === undefined || what === '/') {
    const trees = schema.modules.map((module) => moduleTree(schema, module));
    return trees.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])).slice(1);
  }
  const module = schema.moduleNamed.get(what);
  if (module) {
    const lines = moduleTree(schema, module);
    return lines.length > 0
      ? lines
      : [`module: ${what} (it defines no data, RPCs or notifications)`];
  }
  try {
    return pathTree(schema, readPath(what, schema));
  } catch (error) {
    if (!(error instanceof UnknownNodeError) || error.typed !== what) throw error;
    throw new UnknownNodeError(what, error.holder, [...schema.moduleNamed.keys(), ...error.known]);
  }
}

/** Prints a device's models if the flags name a device, and else those that `serve` would load. */
export async function printTree(command: Command, what: string | undefined): Promise<void> {
  const print = (schema: Schema) => {
    const lines = diagrams(schema, what);
    return command.opts().json ? printJson({ lines }) : printLines(lines.map(printable));
  };
  const namesDevice = DEVICE_FLAGS.some((flag) => command.getOptionValueSource(flag) === 'cli');
  if (!namesDevice && !process.env.LOCKSTEP_PORT && !process.env.LOCKSTEP_HOST) {
    return print(await loadModels(await settingsFrom(command), printWarning));
  }
  // Any module may add nodes to the one that is asked for, so all are needed.
  await withDevice(command, async (client) =>
    print(await (await schemasOf(client, command)).compile()),
  );
}
