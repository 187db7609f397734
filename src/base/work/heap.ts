import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const OLD_SPACE_FLAG = /--max[-_]old[-_]space[-_]size=(\d+)/g;

/** The bytes that lasting objects may take. V8's own figure adds the space for young ones. */
export function heapLimit(): number {
  const flags = `${process.env.NODE_OPTIONS ?? ''} ${process.execArgv.join(' ')}`;
  const mebibytes = Number([...flags.matchAll(OLD_SPACE_FLAG)].at(-1)?.[1]) || Infinity;
  return Math.min(mebibytes * 1024 * 1024, getHeapStatistics().heap_size_limit);
}

export function heapUsed(): number {
  return getHeapStatistics().used_heap_size;
}

/** A full collection, which holds the event loop. Node offers one only to a new context. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
}
