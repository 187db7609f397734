import type { Plan, PlanDevice } from './plan.js';

const SECRETS = ['password', 'passwordEnv', 'passwordFile', 'identity', 'tls'] as const;

const isGiven = ([, value]: [string, unknown]): boolean => value !== undefined;

function deviceWithDefaults({ defaults = {}, vars }: Plan, device: PlanDevice): PlanDevice {
  // A device's own way to log in replaces the default one, whichever keys the two use.
  const replaced: readonly string[] = SECRETS.some((key) => device[key]) ? SECRETS : [];
  const inherited = Object.entries(defaults).filter(([key]) => !replaced.includes(key));
  const merged = Object.fromEntries([...inherited, ...Object.entries(device)].filter(isGiven));
  const hasVars = (vars ?? defaults.vars) !== undefined;
  return hasVars ? { ...merged, vars: { ...vars, ...defaults.vars, ...device.vars } } : merged;
}

/** The same plan, with its `defaults` and `vars` handed down to each device. */
export function withDefaults(plan: Plan): Plan {
  const { defaults, vars, ...rest } = plan;
  if (defaults === undefined && vars === undefined) return plan;
  return { ...rest, devices: plan.devices.map((device) => deviceWithDefaults(plan, device)) };
}
