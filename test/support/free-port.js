import { once } from 'node:events';
import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';

async function isFree(port) {
  const server = createServer().listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch {
    return false;
  }
  await once(server.close(), 'close');
  return true;
}

/** The first of `count` free ports, below the range that the kernel hands out by itself. */
export async function freePort(count = 1) {
  for (;;) {
    const first = randomInt(12_000, 30_000);
    const ports = Array.from({ length: count }, (_, offset) => first + offset);
    if ((await Promise.all(ports.map(isFree))).every(Boolean)) return first;
  }
}
