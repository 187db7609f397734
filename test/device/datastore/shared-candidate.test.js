// Each case is a list of writes to running (r) and to the shared candidate (c), and then a commit.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadModels } from '../../../dist/index.js';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';
import { host } from '../../support/lab.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const r = (xml) => requests.edit('running', xml);
const c = (xml) => requests.edit('candidate', xml);
const motd = (text) => `<motd>${text}</motd>`;
const port = (number) => `<port>${number}</port>`;
const rule = (name, insert) =>
  `<rule ${insert ? `xmlns:y="urn:ietf:params:xml:ns:yang:1" y:insert="${insert}"` : ''}><name>${name}</name></rule>`;
const rules = (names) => [...names].map((name) => rule(name)).join('');
const OTHER = '<contact>c</contact>';
const ADDRESS = '<address>x</address>';
const [REMOVE, REPLACE] = ['operation="remove"', 'operation="replace"'];

const CASES = {
  'edits that cancel out': [[r(motd('a')), c(motd('b')), c(motd('a')), r(motd('y'))], motd('y')],
  'edits that cancel out beside a real one': [
    [c(OTHER), c(host('h')), c(host('h', '', REMOVE)), r(host('h', port(1)))],
    OTHER + host('h', port(1)),
  ],
  'a remove of nothing, and then the value that running has': [
    [c(OTHER), c(`<motd ${REMOVE}/>`), r(motd('y')), c(motd('y'))],
    motd('y') + OTHER,
  ],
  'a remove of nothing, and then an entry that running gets too': [
    [c(OTHER), c(host('h', '', REMOVE)), c(host('h', port(1))), r(host('h', ADDRESS + port(1)))],
    OTHER + host('h', ADDRESS + port(1)),
  ],
  'a delete on both sides': [
    [r(host('h') + OTHER), c(host('h', '', REMOVE)), r(host('h', '', REMOVE))],
    OTHER,
  ],
  'different values': [[c(motd('b')), r(motd('y'))], 'conflict'],
  'different values, and a write of another leaf': [
    [c(motd('b')), r(motd('y')), c(OTHER)],
    'conflict',
  ],
  'different values, written again': [[c(motd('b')), r(motd('y')), c(motd('b'))], motd('b')],
  'different values, and the first one written again': [
    [r(motd('a')), c(motd('b')), r(motd('y')), c(motd('a'))],
    motd('a'),
  ],
  'a change of running after the second write': [
    [c(motd('b')), r(motd('y')), c(motd('b')), r(motd('z'))],
    'conflict',
  ],
  'a write of another leaf of the entry': [
    [r(host('h')), c(host('h', port(1))), r(host('h', port(2))), c(host('h', ADDRESS))],
    'conflict',
  ],
  'a delete of a changed entry': [
    [r(host('h')), c(host('h', '', REMOVE)), r(host('h', port(2)))],
    'conflict',
  ],
  'a delete of a changed entry, sent again': [
    [
      r(host('h') + OTHER),
      c(host('h', '', REMOVE)),
      r(host('h', port(2))),
      c(host('h', '', REMOVE)),
    ],
    OTHER,
  ],
  'a replace of a changed entry': [
    [r(host('h')), c(host('h', port(1), REPLACE)), r(host('h', ADDRESS))],
    'conflict',
  ],
  'a change of a deleted entry': [
    [r(host('h')), c(host('h', port(1))), r(host('h', '', REMOVE))],
    'conflict',
  ],
  'a change of a deleted entry, written again, which revives only what was written': [
    [r(host('h', ADDRESS)), c(host('h', port(1))), r(host('h', '', REMOVE)), c(host('h'))],
    host('h', port(1)),
  ],
  'a move on both sides, sent again': [
    [r(rules('abcd')), c(rule('b', 'last')), r(rule('b', 'first')), c(rule('b', 'last'))],
    rules('acdb'),
  ],
};

async function play(t, steps, options) {
  const device = await openDevice(options);
  t.after(() => device.close());
  const session = await openSession(device);
  for (const step of steps) assert.equal(verdictOf(await session.ask(step)), 'ok', step);
  return session;
}

async function resultOfCommit(session) {
  const verdict = verdictOf(await session.ask('<commit/>'));
  if (verdict !== 'ok') return verdict;
  return /<lab [^>]*>(.*)<\/lab>/.exec(await session.ask(requests.read('running')))[1];
}

for (const [name, [steps, expected]] of Object.entries(CASES)) {
  test(`${name}: ${expected === 'conflict' ? 'refused' : 'committed'}`, async (t) => {
    assert.equal(await resultOfCommit(await play(t, steps)), expected.replaceAll(' >', '>'));
  });
}

test('a conflict blames no session, and says how to settle it', async (t) => {
  const session = await play(t, [r(motd('a')), c(motd('b')), r(motd('y'))]);
  assert.match(
    await session.ask('<commit/>'),
    /motd was changed by another commit .* write it again/,
  );
});

test('a candidate whose edits cancel out can be locked', async (t) => {
  await play(t, [c(host('h')), c(host('h', '', REMOVE)), requests.lock('candidate')]);
});

test('a write that fails settles nothing', async (t) => {
  const session = await play(t, [c(motd('b')), r(motd('y'))]);
  const failing = c('<motd operation="create">b</motd>');
  const lenient = failing.replace('<config>', '<error-option>continue-on-error</error-option>$&');
  for (const request of [failing, lenient])
    assert.equal(verdictOf(await session.ask(request)), 'data-exists');
  assert.equal(await resultOfCommit(session), 'conflict');
});

test('a write of one case of a choice settles a conflict with another case', async (t) => {
  const text = `module lab { namespace urn:lab; prefix l;
    container lab { choice kind { leaf a { type string; } leaf b { type string; } } } }`;
  const schema = await loadModels({ mpls: false, yang: [temporaryFolder({ 'lab.yang': text })] });
  const session = await play(t, [c('<a>1</a>'), r('<b>2</b>')], { schema });
  assert.equal(await resultOfCommit(session), 'conflict');
  await session.ask(c('<a>1</a>'));
  assert.equal(await resultOfCommit(session), '<a>1</a>');
});
