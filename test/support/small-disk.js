import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { skipUnless } from './needs.js';
import { temporaryFolder } from './temporary-folder.js';

const mounting = (size, folder, then) => [
  ...['--map-root-user', '--mount', 'sh', '-c', `mount -t tmpfs -o size=$1 tmpfs "$2" && ${then}`],
  ...['sh', size, folder],
];

export function needsSmallDisk() {
  const canMount = spawnSync('unshare', mounting('1m', tmpdir(), 'true')).status === 0;
  return skipUnless(canMount, 'the right to mount a tmpfs');
}

/** A file system of `size`, such as '4m'. It is a child's private mount, so none is left behind. */
export async function smallDisk(t, size) {
  const mountPoint = temporaryFolder();
  const holder = spawn('unshare', mounting(size, mountPoint, 'echo mounted && exec cat'));
  t.after(() => holder.stdin.end());
  await once(holder.stdout, 'data');
  const folder = `/proc/${holder.pid}/root${mountPoint}`;
  const ballast = join(folder, 'ballast');
  return {
    folder,
    fill() {
      try {
        for (;;) appendFileSync(ballast, Buffer.alloc(65536));
      } catch (error) {
        if (error.code !== 'ENOSPC') throw error;
      }
    },
    empty: () => rmSync(ballast),
  };
}
