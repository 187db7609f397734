import { fileURLToPath } from 'node:url';

/** The path of a file that ships with Lockstep. The command's bundle is as deep as this module. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}
