// Makers' releases from the shared folder, unpacked once for each test file.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { sharedPath } from './needs.js';
import { temporaryFolder } from './temporary-folder.js';

const unpacked = new Map();

/** The folder of a release, such as `xr-2441`. */
export function releaseFolder(name) {
  if (!unpacked.has(name)) {
    const folder = temporaryFolder();
    execFileSync('tar', ['-xf', sharedPath('releases', `${name}.tar.xz`), '-C', folder]);
    unpacked.set(name, join(folder, name));
  }
  return unpacked.get(name);
}
