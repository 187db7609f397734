// A second session that keeps reading one row. It has a thread of its own, so that the waits it
// sees are the server's and not those of a client that is busy with 80 MB.
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { connect } from '../../dist/index.js';
import { DATA_SETS } from '../data/data-sets.js';
import { expectOne } from './checks.js';

const PAUSE_MS = 2;
const data = DATA_SETS.get(workerData.dataName);
const client = await connect(workerData.login);
let isLoaded = workerData.isLoaded;
let isWanted = true;
let longest = 0;

parentPort.once('message', () => (isWanted = false));
parentPort.postMessage('ready');
do {
  const start = performance.now();
  const reply = await client.getConfig({ filter: data.filterOne(1) });
  longest = Math.max(longest, performance.now() - start);
  isLoaded ||= reply.data.length > 0;
  if (isLoaded) expectOne(reply, data, 1);
  await sleep(PAUSE_MS);
} while (isWanted);
await client.close();
parentPort.postMessage(longest);
