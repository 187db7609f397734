import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { RecentReadings } from '../../../dist/network/console/recent-readings.js';

test('many commits during a long reading cost one more, of the last version', async () => {
  const readings = new RecentReadings();
  const started = [];
  const get = (version) =>
    readings.get(
      'labels',
      version,
      () => new Promise((resolve, reject) => started.push({ version, resolve, reject })),
    );
  const first = get('1');
  await setImmediate();
  const later = ['2', '3', '4'].map(get);
  await setImmediate();
  assert.equal(started.length, 1);
  started[0].reject(new Error('lost'));
  await assert.rejects(first, /lost/);
  await setImmediate();
  started[1].resolve('new');
  assert.deepEqual(await Promise.all([...later, get('4')]), ['new', 'new', 'new', 'new']);
  assert.deepEqual(
    started.map(({ version }) => version),
    ['1', '4'],
  );
});
