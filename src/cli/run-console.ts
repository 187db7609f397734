import type { Command } from 'commander';
import { formatAddress } from '../base/index.js';
import { startConsole, type ConsoleOptions, type DeviceTarget } from '../network/index.js';
import { connectToDevice } from './connect-to-device.js';
import { planArgument } from './options/plan-argument.js';
import { logPlaceIn } from './options/place-options.js';
import { settingsFrom, type CommandSettings } from './options/settings-from.js';
import { exitSoon, stopSignal } from './serve/process-events.js';

type Flags = Pick<ConsoleOptions, 'port' | 'readOnly'>;

const whereIn = (settings: CommandSettings) => ({
  data: settings.data,
  place: logPlaceIn(settings),
});

export function startPlanConsole(file: string, settings: CommandSettings, flags: Flags = {}) {
  // The plan is read again and again, and its warnings were printed the first time.
  const read = () => planArgument(file, settings, () => undefined);
  return startConsole({ shows: { file, read }, ...whereIn(settings), ...flags });
}

/** Logs in once now, so that a wrong address or password is told on the terminal. */
async function singleDevice(command: Command): Promise<DeviceTarget> {
  const client = await connectToDevice(command);
  const address = formatAddress(client.server.address);
  await client.close();
  return { name: address, address, connect: () => connectToDevice(command) };
}

/** Serves the console until SIGTERM or SIGINT. */
export async function runConsole(file: string | undefined, command: Command): Promise<void> {
  const { port, readOnly, devicePort } = command.opts<Flags & { devicePort?: number }>();
  // Everywhere else, --port is the device's.
  command.setOptionValueWithSource(
    'port',
    devicePort,
    devicePort === undefined ? 'default' : 'cli',
  );
  const settings = await settingsFrom(command);
  const stopped = stopSignal();
  const served = await (file === undefined
    ? startConsole({ shows: await singleDevice(command), ...whereIn(settings), port, readOnly })
    : startPlanConsole(file, settings, { port, readOnly }));
  console.log(served.url);
  await stopped;
  await served.close();
  exitSoon();
}
