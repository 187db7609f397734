import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const repoPath = (...parts) =>
  join(fileURLToPath(new URL('../..', import.meta.url)), ...parts);

export const sharedPath = (...parts) => repoPath('..', 'shared', ...parts);

/** The full path of an installed command, daemons included. */
export function findCommand(name) {
  return [...process.env.PATH.split(delimiter), '/usr/sbin', '/sbin']
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

/** Test options that skip visibly unless `present`. In CI a skip is a failure. */
export function skipUnless(present, what) {
  if (present) return {};
  if (process.env.CI) throw new Error(`CI must not skip tests, but this one needs ${what}`);
  return { skip: `needs ${what}` };
}

/** Test options for a test that needs commands, or 'shared' for the folder of real inputs. */
export function needs(...requirements) {
  const missing = requirements.filter((name) =>
    name === 'shared' ? !existsSync(sharedPath()) : !findCommand(name),
  );
  return skipUnless(missing.length === 0, missing.join(', '));
}
