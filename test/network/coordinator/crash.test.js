import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { seeded } from '../../support/seeded.js';
import { startCrashLab, stepsOf } from './crash-lab.js';

const DEVICES = 2;

test('whatever dies at whichever step, the devices agree after recovery', async (t) => {
  const lab = await startCrashLab(t, DEVICES);
  const steps = stepsOf(DEVICES);
  const victims = fc.sample(fc.nat(DEVICES - 1), { ...seeded(1), numRuns: 3 * steps.length });
  for (const fault of ['connection', 'device', 'coordinator']) {
    const endings = new Set();
    for (const step of steps) {
      await t.test(`the ${fault} is lost at ${step}`, async () => {
        const { status } = await lab.round({
          step,
          faults: [fault],
          victim: victims.pop(),
          delayMs: 0,
        });
        endings.add(status);
      });
    }
    assert.deepEqual(endings, new Set(['aborted', 'committed']));
  }
});
