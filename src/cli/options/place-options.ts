import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { DEFAULT_DATA_FOLDER } from '../../server/index.js';
import type { StoreLocation } from '../../storage/index.js';
import { InputError, printable, quoted } from '../../base/index.js';
import { nonEmpty } from './arguments.js';
import type { CommandSettings } from './settings-from.js';

export function addConfigOption(command: Command): Command {
  return command.option('--config <file>', 'a settings file, in YAML or JSON');
}

export function addPlaceOptions(command: Command): Command {
  const data = new Option('--data <dir>', `the data folder (default: ${DEFAULT_DATA_FOLDER})`);
  return addConfigOption(command)
    .addOption(data.argParser(nonEmpty).conflicts('store'))
    .option('--store <url>', 'keep the data in PostgreSQL: postgres://USER@HOST/DATABASE');
}

export function placeIn({ data, store }: CommandSettings): StoreLocation {
  return store === undefined ? { data } : { store };
}

/** The coordinator's options for its log. */
export function logPlaceIn(settings: CommandSettings) {
  return { ...placeIn(settings), postgresLimits: settings.limits?.postgres };
}

/** Opening a log would make its folder, which a command that only looks should not do. */
export function hasLog({ data, store }: CommandSettings): boolean {
  return store !== undefined || existsSync(data);
}

/** The default folder is relative, so the usual slip is to look in the wrong one. */
export function logName({ data, store }: CommandSettings): string {
  return store === undefined ? printable(resolve(data)) : 'the database';
}

export function requireLog(settings: CommandSettings, run: string): void {
  if (!hasLog(settings))
    throw new InputError(`there is no run ${quoted(run)} in ${logName(settings)}`);
}
