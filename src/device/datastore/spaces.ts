import type { Store } from '../../storage/index.js';

/** The spaces of a device's store, beside `running` and `startup`. See docs/data-format.md. */
export const SPACES = {
  facts: 'facts',
  commits: 'commits',
  undo: 'undo',
  pieces: 'pieces',
  prepared: 'prepared',
  outcomes: 'outcomes',
} as const;

/** The keys of the `facts` space. */
export const FACTS = {
  models: 'models',
  userModels: 'user-models',
  lastCommit: 'last-commit',
  uptime: 'uptime-ms',
  confirmedCommit: 'confirmed-commit',
} as const;

/** The rows of a space whose values are JSON. */
export async function* recordsIn<T>(store: Store, space: string): AsyncIterable<T> {
  for await (const rows of store.scan(space)) {
    for (const [, value] of rows) yield JSON.parse(value) as T;
  }
}
