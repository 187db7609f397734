import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 60_000;

/** Tries `attempt` until it neither throws nor gives false or undefined, and gives its result. */
export async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (; ; await sleep(25)) {
    try {
      const result = await attempt();
      if (result !== undefined && result !== false) return result;
      throw new Error(`never came true: ${attempt}`);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
