import { execFileSync } from 'node:child_process';

/** In MiB, mapped files included. */
export const residentMemory = (pid) =>
  Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024;
