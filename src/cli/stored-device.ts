import type { Command } from 'commander';
import { devicePlans } from '../server/index.js';
import { quoted, suggestion } from '../base/index.js';
import { addPlaceOptions } from './options/place-options.js';
import type { CommandSettings } from './options/settings-from.js';
import { UsageError } from './usage-error.js';

const DEVICE_NAME = /^\P{Cc}{1,64}$/u;

export function addStoredDeviceOptions(command: Command): Command {
  return addPlaceOptions(command).option(
    '--device <name>',
    'which device of a fleet (default: device-1)',
  );
}

/** The device that --device names, or the only one that the settings have. */
export function storedDevice(command: Command, settings: CommandSettings): string {
  if (settings.memory)
    throw new UsageError('a device in memory has no store; name one with --data or --store');
  const names = devicePlans(settings).map(({ name }) => name);
  const { device = names.length === 1 ? names[0] : undefined } = command.opts<{
    device?: string;
  }>();
  if (device === undefined)
    throw new UsageError('the settings have several devices; name one with --device');
  const isKnown =
    settings.devices === undefined ? DEVICE_NAME.test(device) : names.includes(device);
  if (isKnown) return device;
  throw new UsageError(`there is no device ${quoted(device)}${suggestion(device, names)}`);
}
