import type * as Inspector from 'node:inspector';
import { createRequire } from 'node:module';
import { getHeapStatistics } from 'node:v8';

const OLD_SPACE_FLAG = /--max[-_]old[-_]space[-_]size=(\d+)/g;

/** The size of V8's old space. Its `heap_size_limit` also counts the young generation. */
export function heapLimit(): number {
  const flags = `${process.env.NODE_OPTIONS ?? ''} ${process.execArgv.join(' ')}`;
  const mebibytes = Number([...flags.matchAll(OLD_SPACE_FLAG)].at(-1)?.[1]) || Infinity;
  return Math.min(mebibytes * 1024 * 1024, getHeapStatistics().heap_size_limit);
}

export function heapUsed(): number {
  return getHeapStatistics().used_heap_size;
}

/** A full collection, which blocks the event loop. It sets no V8 flag: the process is the host's. */
export function collectGarbage(): void {
  if (globalThis.gc) globalThis.gc();
  else if (process.features.inspector) collectThroughInspector();
}

/**
 * The inspector collects before it searches the heap, and that is its only synchronous way to
 * collect. The session is within this process and opens no port.
 */
function collectThroughInspector(): void {
  const { Session } = createRequire(import.meta.url)('node:inspector') as typeof Inspector;
  const session = new Session();
  session.connect();
  let prototypeObjectId: string | undefined;
  session.post('Runtime.evaluate', { expression: '({})' }, (_error, { result }) => {
    prototypeObjectId = result.objectId;
  });
  session.post('Runtime.queryObjects', { prototypeObjectId });
  session.disconnect();
}
