import type { Plan } from '../../network/index.js';
import { printWarning } from './model-options.js';
import type { CommandSettings } from './settings-from.js';

/** Reads the plan that a command names, and lets it log in to a lab that is up. */
export async function planArgument(
  file: string,
  settings: CommandSettings,
  warn = printWarning,
): Promise<Plan> {
  const { readPlan } = await import('../../network/plan/read-plan.js');
  const { withLabLogin } = await import('../../lab/lab-login.js');
  const plan = await readPlan(file, { warn, limits: settings.limits?.plan });
  return withLabLogin(plan, settings.data);
}
