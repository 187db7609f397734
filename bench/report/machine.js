import { closeSync, fdatasyncSync, openSync, writeSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, machine, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { temporaryFolder } from '../../test/support/temporary-folder.js';
import { median } from '../measure/sample.js';
import { duration, formatNumber } from './format.js';

/** What one flush costs where the stores will be. On a tmpfs it is nothing: set TMPDIR. */
function flushTime() {
  const file = openSync(join(temporaryFolder(), 'flushed'), 'w');
  const times = Array.from({ length: 101 }, (_, round) => {
    const start = performance.now();
    writeSync(file, Buffer.alloc(4096, round), 0, 4096, 0);
    fdatasyncSync(file);
    return performance.now() - start;
  });
  closeSync(file);
  return median(times);
}

export function describeMachine() {
  return [
    `${availableParallelism()} cores of ${cpus()[0]?.model}`,
    `${Math.round(totalmem() / 2 ** 30)} GiB`,
    `${type()} ${machine()}`,
    `Node ${process.versions.node}`,
    `${duration(flushTime())} a flush`,
    `load ${formatNumber(loadavg()[0])} at the start`,
  ].join(', ');
}
