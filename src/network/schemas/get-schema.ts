import { childNamed } from '../../base/index.js';
import type { AnnouncedModule } from '../../models/yang/index.js';
import type { Client } from '../client/client.js';
import { RpcError } from '../client/errors.js';
import { element, leaf } from '../client/requests.js';
import { MONITORING } from '../client/protocol.js';

export type ModuleId = Pick<AnnouncedModule, 'name' | 'revision'>;

/** RFC 7950 5.2. */
export function fileNameOf({ name, revision }: ModuleId): string {
  return revision === undefined ? `${name}.yang` : `${name}@${revision}.yang`;
}

/** The text of a module (RFC 6022 3.1), or undefined if the device withholds it. */
export async function getSchema(client: Client, module: ModuleId): Promise<string | undefined> {
  const wanted = leaf('identifier', module.name) + leaf('version', module.revision);
  // A device that has YIN too must be told the format, and some others refuse to be told.
  for (const format of [leaf('format', 'yang'), '']) {
    try {
      const reply = await client.rpc(element('get-schema', wanted + format, MONITORING));
      const text = childNamed(reply.element, 'data')?.text.trim();
      if (text) return `${text}\n`;
    } catch (error) {
      if (!(error instanceof RpcError)) throw error;
    }
  }
  return undefined;
}

const LINKAGE = /\b(?:import|include)\s+["']?([A-Za-z_][\w.-]*)["']?\s*[;{]/g;

/** The modules and submodules that a text needs. A match within a description costs one fetch. */
export function namesLinkedFrom(text: string): string[] {
  return Array.from(text.matchAll(LINKAGE), ([, name = '']) => name);
}

/**
 * Fetches `wanted` and all that they import and include, one request at a time, since some routers
 * lose pipelined requests. The text of a module that `fetch` cannot find is undefined.
 */
export async function fetchWithImports(
  wanted: readonly ModuleId[],
  announced: readonly ModuleId[],
  fetch: (module: ModuleId) => Promise<string | undefined>,
): Promise<{ module: ModuleId; text: string | undefined }[]> {
  const queue = new Map(wanted.map((module) => [fileNameOf(module), module]));
  const names = new Set<string>();
  const fetched = [];
  for (const module of queue.values()) {
    const text = await fetch(module);
    fetched.push({ module, text });
    for (const name of namesLinkedFrom(text ?? '').filter((it) => !names.has(it))) {
      names.add(name);
      const revisions = announced.filter((it) => it.name === name);
      for (const next of revisions.length > 0 ? revisions : [{ name, revision: undefined }]) {
        if (!queue.has(fileNameOf(next))) queue.set(fileNameOf(next), next);
      }
    }
  }
  return fetched;
}
