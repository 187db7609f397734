import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { packageFile } from '../../../base/index.js';
import type { ParsedModule } from '../smi/definitions.js';
import { Mib } from './mib.js';

export const SHIPPED_MIBS_FOLDER = packageFile('yang/mibs');

/**
 * The parsed, prose-free form of the MIBs behind the shipped YANG modules. A user's MIB is
 * translated against these, so it needs no file for them and fits the modules being served.
 */
export function shippedMibs(): ReadonlyMap<string, () => Mib> {
  const folder = join(SHIPPED_MIBS_FOLDER, 'definitions');
  const load = (file: string) => () => {
    const parsed = JSON.parse(readFileSync(join(folder, file), 'utf8')) as ParsedModule;
    return new Mib(parsed, parsed.name, 'shipped');
  };
  return new Map(
    readdirSync(folder)
      .sort()
      .map((file) => [basename(file, '.json'), load(file)]),
  );
}
