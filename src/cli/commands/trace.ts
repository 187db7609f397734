import type { Command } from 'commander';
import { printable } from '../../base/index.js';
import { examples } from '../examples.js';
import { printWarning } from '../options/model-options.js';
import { addPlaceOptions } from '../options/place-options.js';
import { settingsFrom } from '../options/settings-from.js';
import { printJson, printLines } from '../output/print-lines.js';

const [FAILED, FOUND_A_BREAK] = [1, 4];

async function tracePlan(
  file: string,
  service: string | undefined,
  { json }: { readonly json?: boolean },
  command: Command,
): Promise<void> {
  const { readPlan } = await import('../../network/plan/read-plan.js');
  const { trace } = await import('../../network/services/trace/trace.js');
  const { withLabLogin } = await import('../../lab/lab-login.js');
  const { traceLines } = await import('../output/trace-report.js');
  const settings = await settingsFrom(command);
  const plan = await readPlan(file, { warn: printWarning, limits: settings.limits?.plan });
  const result = await trace(withLabLogin(plan, settings.data), { service });
  if (!result.ok) process.exitCode = result.unread.length > 0 ? FAILED : FOUND_A_BREAK;
  for (const { name, detail } of result.unread) console.error(printable(`${name}: ${detail}`));
  if (json) await printJson(result);
  else if (result.unread.length < plan.devices.length) await printLines(traceLines(result));
}

export function registerTrace(program: Command): void {
  const command = program
    .command('trace')
    .description("follow each service's labels through the devices, and name any break")
    .argument('<plan>', 'a YAML or JSON file of devices and the links between them')
    .argument('[service]', 'the name of one LSP, pseudowire or VRF')
    .option('--json', 'print the hops and the load of each link as JSON');
  addPlaceOptions(command)
    .addHelpText(
      'after',
      examples(
        ['Check every service; the exit status is 4 if one is broken', 'lockstep trace plan.yaml'],
        ['Follow one LSP', 'lockstep trace plan.yaml east'],
      ),
    )
    .action(tracePlan);
}
