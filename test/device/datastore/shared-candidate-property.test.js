// Random writes to running and the shared candidate, and then a commit that must lose nothing.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';
import { host } from '../../support/lab.js';
import { seeded } from '../../support/seeded.js';

const [NAMES, LEAVES] = [
  ['a', 'b'],
  ['port', 'secret'],
];
const among = fc.constantFrom;
const steps = fc.array(
  fc.record({
    target: among('running', 'candidate'),
    kind: among('set', 'set', 'unset', 'remove', 'replace'),
    name: among(...NAMES),
    leaf: among(...LEAVES),
    value: among('1', '2'),
  }),
  { minLength: 4, maxLength: 10 },
);

/** A step's XML, and the value that it gives each leaf that it writes. */
function meaningOf({ kind, name, leaf, value }) {
  const set = `<${leaf}>${value}</${leaf}>`;
  const cleared = Object.fromEntries(LEAVES.map((each) => [each, undefined]));
  return {
    set: [host(name, set), { [leaf]: value }],
    unset: [host(name, `<${leaf} operation="remove"/>`), { [leaf]: undefined }],
    remove: [host(name, '', 'operation="remove"'), cleared],
    replace: [host(name, set, 'operation="replace"'), { ...cleared, [leaf]: value }],
  }[kind];
}

async function play(session, script, seen) {
  const expectOk = async (request) => assert.equal(verdictOf(await session.ask(request)), 'ok');
  const [running, written, entries] = [new Map(), new Map(), new Set()];
  for (const step of script) {
    const [xml, values] = meaningOf(step);
    await expectOk(requests.edit(step.target, xml));
    if (step.target === 'running') entries[step.kind === 'remove' ? 'delete' : 'add'](step.name);
    else if (!entries.has(step.name)) {
      // Writing an entry that running has deleted overwrites the deletion.
      for (const mine of LEAVES.map((leaf) => written.get(`${step.name} ${leaf}`))) {
        if (mine && mine.value !== mine.over) mine.over = undefined;
      }
    }
    for (const [leaf, value] of Object.entries(values)) {
      const cell = `${step.name} ${leaf}`;
      if (step.target === 'running') running.set(cell, value);
      else written.set(cell, { value, over: running.get(cell) });
    }
  }
  const verdict = verdictOf(await session.ask('<commit/>'));
  seen.add(verdict);
  if (verdict === 'conflict') {
    await expectOk(
      requests.edit(
        'candidate',
        NAMES.map((name) => host(name, '', 'operation="replace"')).join(''),
      ),
    );
    return expectOk('<commit/>');
  }
  const reply = await session.ask(requests.read('running'));
  for (const name of NAMES) {
    const entry = new RegExp(`<name>${name}</name>(.*?)</host>`).exec(reply)?.[1] ?? '';
    for (const leaf of LEAVES) {
      const [mine, theirs] = [written.get(`${name} ${leaf}`), running.get(`${name} ${leaf}`)];
      const result = new RegExp(`<${leaf}>(.*?)<`).exec(entry)?.[1];
      const theyChangedIt = !mine || mine.over !== theirs;
      assert.equal(result, theyChangedIt ? theirs : mine.value, `${name} ${leaf}`);
      if (mine && mine.value !== mine.over) assert.equal(result, mine.value, `${name} ${leaf}`);
    }
  }
}

test('a commit loses no change of either side, and a conflict can be overwritten', async () => {
  const seen = new Set();
  const property = fc.asyncProperty(steps, async (script) => {
    const device = await openDevice();
    await play(await openSession(device), script, seen).finally(() => device.close());
  });
  await fc.assert(property, seeded(200));
  assert.deepEqual(seen, new Set(['ok', 'conflict']));
});
