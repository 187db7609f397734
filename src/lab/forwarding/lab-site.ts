// Where one lab keeps its namespaces and switches. A lab is known by its data folder.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../base/index.js';
import { run } from './tools.js';

/** Short, since a socket's path is at most 107 bytes, and emptied at boot, as namespaces are. */
const SITES = '/run/lockstep';
const RECORD = 'lab.json';

/** A device or a host. */
export interface LabNode {
  readonly name: string;
  readonly namespace: string;
  /** A device's: where its switch has its sockets, database and logs. */
  readonly folder?: string;
}

interface SiteRecord {
  readonly data: string;
  readonly nodes: readonly LabNode[];
}

/** The folder may not exist yet, and must get the same name once it does. */
function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}

function recordOf(id: string): SiteRecord | undefined {
  try {
    return JSON.parse(readFileSync(join(SITES, id, RECORD), 'utf8')) as SiteRecord;
  } catch {
    return undefined;
  }
}

/** An abstract socket, which the kernel frees however its process ends. Undefined if it is held. */
async function lock(id: string): Promise<(() => void) | undefined> {
  const server = createServer().listen(`\0lockstep-lab-${id}`).unref();
  const isOurs = await once(server, 'listening').then(
    () => true,
    () => false,
  );
  return isOurs ? () => server.close() : undefined;
}

/** Ends whatever runs in a lab's namespaces, and removes them with their links. */
async function clear(id: string): Promise<void> {
  const listed = (await run('ip', ['netns', 'list']))
    .split('\n')
    .map((line) => line.split(' ')[0] ?? '');
  for (const namespace of listed.filter((name) => name.startsWith(`lockstep-${id}-`))) {
    for (const pid of (await run('ip', ['netns', 'pids', namespace])).split('\n').filter(Boolean)) {
      try {
        process.kill(Number(pid), 'SIGKILL');
      } catch {
        // It has ended meanwhile.
      }
    }
    await run('ip', ['netns', 'delete', namespace]);
  }
  await rm(join(SITES, id), { recursive: true, force: true, maxRetries: 3 });
}

/** A killed lab goes on forwarding until it starts again, or until its data folder is deleted. */
async function clearAbandoned(): Promise<void> {
  for (const id of existsSync(SITES) ? readdirSync(SITES) : []) {
    const data = recordOf(id)?.data;
    const unlock = data === undefined || existsSync(data) ? undefined : await lock(id);
    if (unlock) await clear(id).finally(unlock);
  }
}

export class LabSite {
  private readonly data: string;
  private readonly id: string;

  constructor(data: string) {
    this.data = realPathOf(resolve(data));
    this.id = createHash('sha256').update(this.data).digest('hex').slice(0, 8);
  }

  /** `at` tells apart the names that differ only in what a namespace's name cannot hold. */
  nodeFor(name: string, at: number, isDevice: boolean): LabNode {
    const namespace = `lockstep-${this.id}-${at}-${name.replace(/[^\w.-]/g, '_').slice(0, 64)}`;
    return { name, namespace, ...(isDevice && { folder: join(SITES, this.id, String(at)) }) };
  }

  /** Undefined unless a lab that forwards has been built on this data folder. */
  get nodes(): readonly LabNode[] | undefined {
    return recordOf(this.id)?.nodes;
  }

  /** Clears what an earlier run left, and makes the namespaces. Returns what removes it all. */
  async open(nodes: readonly LabNode[]): Promise<() => Promise<void>> {
    const unlock = await lock(this.id);
    if (!unlock) {
      throw new InputError(
        `a lab is running on ${this.data} already; stop it, or give this one another --data`,
      );
    }
    const close = () => clear(this.id).finally(unlock);
    try {
      await clear(this.id);
      await clearAbandoned();
      await run('ip', ['-batch', '-'], {
        input: nodes.map(({ namespace }) => `netns add ${namespace}`),
      });
      await mkdir(join(SITES, this.id), { recursive: true, mode: 0o700 });
      await writeFile(join(SITES, this.id, RECORD), JSON.stringify({ data: this.data, nodes }));
      return close;
    } catch (error) {
      await close().catch(() => undefined);
      throw error;
    }
  }
}
