import type { Command } from 'commander';
import { formatAddress } from '../../base/index.js';
import { startLab } from '../../lab/index.js';
import { readPlan } from '../../network/index.js';
import { createLog } from '../../server/index.js';
import { printWarning } from '../options/model-options.js';
import { settingsFrom } from '../options/settings-from.js';
import { startPlanConsole } from '../run-console.js';
import { exitSoon, outliveStrayErrors, stopSignal } from '../serve/process-events.js';

/** Serves a plan's devices until SIGTERM or SIGINT. */
export async function runLab(file: string, command: Command): Promise<void> {
  const settings = await settingsFrom(command);
  const plan = await readPlan(file, { warn: printWarning, limits: settings.limits?.plan });
  const log = createLog(settings.log);
  outliveStrayErrors(log, Boolean(settings.plugins?.length));
  const stopped = stopSignal();
  try {
    const { forward = false } = command.opts<{ forward?: boolean }>();
    const lab = await startLab(plan, { settings, log, forward });
    const page = await startPlanConsole(file, settings).catch(async (error: unknown) => {
      await lab.close();
      throw error;
    });
    void Promise.all(lab.devices.map(({ ready }) => ready)).then(() => {
      for (const device of lab.devices) console.log(`listening on ${formatAddress(device)}`);
      console.log(`console at ${page.url}`);
      console.log('lab is ready');
    });
    log.info(`stopping on ${await stopped}`);
    await page.close();
    await lab.close();
  } finally {
    exitSoon();
  }
}
