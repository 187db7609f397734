import { setFlagsFromString } from 'node:v8';

/**
 * Most of a request's code runs once per request, so Node 20 optimises it only after thousands of
 * them. Later releases have a quicker compiler for that, and no longer have this flag.
 */
export function optimiseSooner(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=6000');
}
