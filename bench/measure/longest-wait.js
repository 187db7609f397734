import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

/** The slowest keyed read of another session while `step` runs once, in ms. */
export async function longestWait(step, { login, data, isLoaded }) {
  const workerData = { login, dataName: data.name, isLoaded };
  const prober = new Worker(new URL('prober.js', import.meta.url), { workerData });
  const load = async () => {
    const reply = await step.run(0);
    prober.postMessage('stop');
    await step.after(reply, 0);
  };
  try {
    await once(prober, 'message');
    const [[longest]] = await Promise.all([once(prober, 'message'), load()]);
    return longest;
  } finally {
    await prober.terminate();
  }
}
