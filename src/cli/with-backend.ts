import type { Command } from 'commander';
import { openBackend, type Backend } from '../storage/index.js';
import { placeIn } from './options/place-options.js';
import { settingsFrom, type CommandSettings } from './options/settings-from.js';

/** Runs `use` on the data folder or database that a command names. */
export async function withBackend(
  command: Command,
  use: (backend: Backend, settings: CommandSettings) => Promise<void>,
): Promise<void> {
  const settings = await settingsFrom(command);
  const backend = await openBackend(placeIn(settings), settings.limits?.postgres);
  try {
    await use(backend, settings);
  } finally {
    await backend.close();
  }
}
