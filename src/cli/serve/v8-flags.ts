// Only the command may set V8 flags. The library runs in somebody else's process.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/**
 * Most of a request's code runs once per request, so Node 20 optimises it only after thousands of
 * them. Later releases have a quicker compiler for that, and no longer have this flag.
 */
export function optimiseSooner(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=6000');
}

/**
 * Checking a large release makes millions of short-lived nodes. V8 sees the first of them survive,
 * and would put all the others straight into an old generation that it lets grow fourfold.
 */
export async function withSmallHeap<Result>(work: () => Promise<Result>): Promise<Result> {
  setFlagsFromString('--no-allocation-site-pretenuring');
  setFlagsFromString('--heap-growing-percent=20');
  try {
    return await work();
  } finally {
    setFlagsFromString('--allocation-site-pretenuring');
    setFlagsFromString('--heap-growing-percent=0');
  }
}

/** Gives the heap guard its quickest way to collect. Node offers `gc` only to a new context. */
export function exposeGarbageCollector(): void {
  globalThis.gc ??= ((): void => {
    setFlagsFromString('--expose-gc');
    runInNewContext('gc()');
  }) as NodeJS.GCFunction;
}
