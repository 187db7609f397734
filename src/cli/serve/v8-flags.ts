// Only the command may set V8 flags. The library runs in somebody else's process.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const BUSY_AFTER_MS = 1000;
const BUSY_CHECK_MS = 200;

/**
 * Most of a request's code runs once per request, so Node 20 optimises it only after thousands of
 * them. Later releases have a quicker compiler for that. Optimising waits until the server has
 * been kept busy, since it would take more processor time than the first requests themselves.
 */
export function optimiseSooner(): void {
  if (!process.versions.node.startsWith('20.')) return;
  setFlagsFromString('--always-sparkplug');
  // With less inlining, optimising takes half the processor time and its code is about as fast.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
  const atStart = process.cpuUsage();
  const timer = setInterval(() => {
    if (process.cpuUsage(atStart).user / 1000 < BUSY_AFTER_MS) return;
    clearInterval(timer);
    setFlagsFromString('--interrupt-budget=6000');
  }, BUSY_CHECK_MS).unref();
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
