import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { seeded } from '../../support/seeded.js';
import { REWRITING_PROTOCOLS, startCrashLab, stepsOf } from './crash-lab.js';

const DEVICES = 2;

test('whatever dies at whichever step, the devices agree after recovery', async (t) => {
  const lab = await startCrashLab(t, Array(DEVICES).fill('named'));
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

test('so do routers without transactions, in a run and in its undo', async (t) => {
  const lab = await startCrashLab(t, REWRITING_PROTOCOLS);
  const steps = ['logged 1', 'prepared 1', 'prepared 3', 'decided 1', 'settled 1'];
  const endings = new Set();
  for (const [shift, fault] of ['connection', 'device', 'coordinator'].entries()) {
    for (const [index, step] of steps.entries()) {
      const [victim, isUndo] = [(index + 2 * shift) % 3, (index + shift) % 2 === 1];
      await t.test(`the ${fault} is lost at ${step}${isUndo ? ' of an undo' : ''}`, async () => {
        const { status } = await lab.round({ step, faults: [fault], victim, isUndo, delayMs: 0 });
        endings.add(`${status} ${isUndo}`);
      });
    }
  }
  assert.equal(endings.size, 4);
});
