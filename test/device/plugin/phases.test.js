import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatPath } from '../../../dist/data/format-path.js';
import { Veto } from '../../../dist/device/plugin/api.js';
import { eventually } from '../../support/eventually.js';
import { hostOf, PORT, ports, proposal, refusalsOf, treeOf } from '../../support/plugin-host.js';

const [EMPTY, ONE] = [ports(), ports({ name: 'a' })];
const add = (id) => proposal(EMPTY, ONE, id);
const never = () => new Promise(() => {});
const many = (count) => ports(...Array.from({ length: count }, (_, n) => ({ name: `p${n}` })));

function recorder(name, calls, members = {}) {
  return {
    name,
    prepare: ({ id }) => (calls.push(`${name} prepare ${id}`), `staged-${id}`),
    commit: (_, staged) => void calls.push(`${name} commit ${staged}`),
    abort: (_, staged) => void calls.push(`${name} abort ${staged}`),
    ...members,
  };
}

test('what prepare staged reaches commit or abort, in subscribers only', async (t) => {
  const calls = [];
  const elsewhere = recorder('b', calls, { subscribe: ['/acme:system'] });
  const { host } = hostOf(t, [recorder('a', calls, { subscribe: [PORT] }), elsewhere]);
  await (await host.prepare(add('1'))).commit();
  await (await host.prepare(add('2'))).abort();
  await (await host.prepare(proposal(ONE, ports({ name: 'a' })))).commit();
  await host.prepare(proposal(EMPTY, treeOf({ 'acme:system': { host: 'h' } }), '3'));
  assert.deepEqual(calls, [
    'a prepare 1',
    'a commit staged-1',
    'a prepare 2',
    'a abort staged-2',
    'b prepare 3',
  ]);
});

test('a veto at prepare aborts all who prepared, and asks nobody after', async (t) => {
  const calls = [];
  const refuser = recorder('b', calls, { prepare: ({ veto }) => (veto('no room'), 'half') });
  const { host } = hostOf(t, [recorder('a', calls), refuser, recorder('c', calls)]);
  assert.deepEqual(
    (await refusalsOf(host.prepare(add('1')))).map((e) => e.message),
    ['no room'],
  );
  assert.deepEqual(calls, ['a prepare 1', 'b abort half', 'a abort staged-1']);
});

test('a veto, called or thrown, carries its tags, its path and what it mentions', async (t) => {
  const details = (row) => ({
    at: row,
    leaf: 'timers/hold',
    mentions: [row.parent],
    tag: 'in-use',
    appTag: 'x',
  });
  const checks = [
    ({ after }, { veto }) => veto('taken', details(after)),
    ({ after }) => {
      throw new Veto('taken', details(after));
    },
  ];
  for (const check of checks) {
    const { host, errors } = hostOf(t, [{ name: 'p', rules: [{ on: PORT, check }] }]);
    const [{ tag, message, details: got }] = await refusalsOf(host.validate(add()));
    assert.deepEqual(
      [tag, message, got.appTag, formatPath(got.path), got.mentions.map(formatPath), errors],
      ['in-use', 'taken', 'x', `${PORT}[name='a']/timers/hold`, ['/acme:ports'], []],
    );
  }
});

test('rules stop at the limit of vetoes', async (t) => {
  let checked = 0;
  const rules = [{ on: PORT, check: (_, { veto }) => veto(`row ${++checked}`) }];
  const { host } = hostOf(t, [{ name: 'p', rules }], { limits: { maxVetoes: 3 } });
  assert.equal((await refusalsOf(host.validate(proposal(EMPTY, many(50))))).length, 3);
  assert.equal(checked, 3);
});

const spin = () => {
  for (;;);
};
const FAILURES = [
  ['throws', { validate: () => assert.fail('boom') }, /failed in validate: boom/],
  [
    'rejects with no error',
    { validate: () => Promise.reject(Object.create(null)) },
    /null prototype/,
  ],
  ['rejects with nothing', { validate: () => Promise.reject() }, /failed in validate: undefined/],
  ['hangs', { validate: never }, /did not finish within 300 ms/],
  ['loops', { validate: spin }, /did not finish within 300 ms/],
  ['loops in a rule', { rules: [{ on: PORT, check: spin }] }, /did not finish within 300 ms/],
  [
    'has an async rule',
    { rules: [{ on: PORT, check: async () => assert.fail() }] },
    /not be async/,
  ],
  [
    'vetoes with no known tag',
    { validate: ({ veto }) => veto('no', { tag: '<' }) },
    /tag is one of/,
  ],
  ['vetoes at no node', { validate: ({ veto }) => veto('no', { at: PORT }) }, /expected a node/],
  ['has a bad key', { indexes: [{ list: PORT, key: () => 5 }], validate() {} }, /array of values/],
];

for (const [what, members, message] of FAILURES) {
  test(`a plug-in that ${what} refuses the change, and is logged`, async (t) => {
    const limits = message.source.includes('300 ms') ? { timeoutMs: 300 } : {};
    const { host, errors } = hostOf(t, [{ name: 'p', ...members }], { limits });
    const [refusal] = await refusalsOf(host.validate(add()));
    assert.deepEqual([refusal.tag, refusal.details.appTag], ['operation-failed', 'plugin-failed']);
    assert.match(refusal.message, message);
    assert.match(errors.at(-1), message);
  });
}

test('a prepare that finishes too late is aborted with what it staged', async (t) => {
  const calls = [];
  let finish;
  const slow = recorder('a', calls, {
    prepare: () => new Promise((resolve) => (finish = resolve)),
  });
  const { host } = hostOf(t, [], { builtIn: [slow], limits: { timeoutMs: 10 } });
  assert.equal((await refusalsOf(host.prepare(add()))).length, 1);
  finish('late');
  await eventually(() => calls.length === 2);
  assert.deepEqual(calls, ['a abort undefined', 'a abort late']);
});

test('outcomes are retried in order, and a long backlog refuses new changes', async (t) => {
  const calls = [];
  let isBroken = true;
  const commit = ({ id }) => (isBroken ? Promise.reject(new Error('disk')) : calls.push(id));
  const plugin = { name: 'p', commit, abort: ({ id }) => calls.push(`abort ${id}`) };
  const limits = { firstRetryMs: 1, longestRetryMs: 4, maxBacklog: 3 };
  const { host, errors } = hostOf(t, [plugin], { limits });
  await (await host.prepare(add('1'))).commit();
  await (await host.prepare(add('2'))).abort();
  await (await host.prepare(add('3'))).commit();
  assert.equal((await refusalsOf(host.prepare(add('4'))))[0].tag, 'resource-denied');
  await eventually(() => errors.length >= 3);
  assert.equal(errors[2], 'plug-in p failed in commit of transaction 1: disk');
  assert.deepEqual(calls, []);
  isBroken = false;
  await eventually(() => calls.length === 3);
  await (await host.prepare(add('5'))).commit();
  assert.deepEqual(calls, ['1', 'abort 2', '3', '5']);
});

test('stop ends the wait for a hook, and the retries', async (t) => {
  let attempts = 0;
  const plugin = { name: 'p', commit: () => (attempts++, never()) };
  const { host, errors } = hostOf(t, [plugin], {
    limits: { timeoutMs: 3_600_000, firstRetryMs: 1 },
  });
  const committed = (await host.prepare(add())).commit();
  await host.stop();
  await committed;
  await sleep(20);
  assert.equal(attempts, 1);
  assert.match(errors.join(), /commit of transaction t1: not delivered/);
});

test('an imposed change goes on over a veto, and commit cannot veto', async (t) => {
  const calls = [];
  const commit = ({ veto }, staged) => (veto('late'), calls.push(staged));
  const { host, errors } = hostOf(t, [{ name: 'p', prepare: ({ veto }) => veto('no'), commit }]);
  await (await host.impose(add())).commit();
  assert.deepEqual(calls, [undefined]);
  assert.match(errors.join('\n'), /cannot be refused: no\n.*too late to count: late/);
});

test('start gets the configuration and what is prepared, and holds off changes until it works', async (t) => {
  let seen;
  let isBroken = true;
  const start = ({ device, config, prepared }) => {
    assert.ok(!isBroken);
    seen = [
      device.name,
      device.serves(PORT),
      device.serves('/x:y'),
      config.list(PORT).size,
      prepared.id,
    ];
  };
  const { host } = hostOf(t, [{ name: 'p', start, prepare() {} }], { limits: { firstRetryMs: 1 } });
  await host.start({ running: ONE, prepared: proposal(ONE, EMPTY, 'named') });
  assert.match((await refusalsOf(host.prepare(add())))[0].message, /has not managed to start/);
  isBroken = false;
  await eventually(() => seen);
  assert.deepEqual(seen, ['r1', true, false, 1, 'named']);
  assert.deepEqual(await refusalsOf(host.prepare(add())), []);
});

test('rules and each let others run, and outlast the time-out', async (t) => {
  let turns = 0;
  const ticker = setInterval(() => turns++, 1);
  t.after(() => clearInterval(ticker));
  const turnsSeen = [new Set(), new Set()];
  const slowly = (seen) => () => {
    seen.add(turns);
    for (const end = performance.now() + 0.05; performance.now() < end;);
  };
  const plugin = {
    name: 'p',
    rules: [{ on: PORT, check: slowly(turnsSeen[0]) }],
    validate: ({ each }) => each(PORT, slowly(turnsSeen[1])),
  };
  const { host } = hostOf(t, [], { builtIn: [plugin], limits: { timeoutMs: 50 } });
  assert.deepEqual(await refusalsOf(host.validate(proposal(EMPTY, many(3000)))), []);
  for (const seen of turnsSeen) assert.ok(seen.size > 1);
});

test('a hook that does not await each still vetoes, and still fails', async (t) => {
  let rows = 0;
  const plugin = {
    name: 'p',
    validate({ each, veto }) {
      each(PORT, () => {
        for (const end = performance.now() + 0.05; performance.now() < end;);
        if (++rows === 1000) veto('the last row');
      });
    },
    prepare: ({ each }) => void each(PORT, () => assert.fail('no room')),
  };
  const { host } = hostOf(t, [plugin]);
  const [veto] = await refusalsOf(host.validate(proposal(EMPTY, many(1000))));
  assert.equal(veto.message, 'the last row');
  assert.match((await refusalsOf(host.prepare(add())))[0].message, /failed in prepare: no room/);
});
