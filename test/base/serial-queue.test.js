import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { SerialQueue, SerialQueues } from '../../dist/base/work/serial-queue.js';

test('tasks run one at a time and in order, and a failure holds up none', async () => {
  const [queue, log] = [new SerialQueue(), []];
  const failing = queue.run(async () => {
    await setImmediate();
    log.push('first');
    throw new Error('no');
  });
  void queue.run(() => log.push('second'));
  assert.equal(queue.length, 2);
  await assert.rejects(failing, /no/);
  await queue.idle();
  assert.deepEqual([log, queue.length], [['first', 'second'], 0]);
});

test('tasks wait only for those of the same key', async () => {
  const [queues, log] = [new SerialQueues(), []];
  await Promise.all([
    queues.run('a', () => setImmediate().then(() => log.push('a1'))),
    queues.run('a', () => log.push('a2')),
    queues.run('b', () => log.push('b')),
  ]);
  assert.deepEqual(log, ['b', 'a1', 'a2']);
});
