import assert from 'node:assert/strict';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { test } from 'node:test';
import { createLog } from '../../dist/server/create-log.js';

const HOSTILE = 'a\nb\x1b[2J\u009b\u2028\u202e%s';

async function firstLine(write, { isTTY, ...settings } = {}) {
  const stream = Object.assign(new PassThrough({ encoding: 'utf8' }), { isTTY });
  write(createLog(settings, stream));
  const [line] = await once(stream, 'data');
  assert.match(line, /^[ -~]+\n$/);
  return line;
}

test('off a terminal an event is one line of JSON, whose head no field can replace', async () => {
  const fields = { user: HOSTILE, level: 'error', message: 'forged', count: 1n };
  const { time, ...event } = JSON.parse(await firstLine((log) => log.info(HOSTILE, fields)));
  assert.deepEqual(event, { level: 'info', message: HOSTILE, user: HOSTILE, count: '1' });
  assert.equal(new Date(time).toISOString(), time);
});

test('on a terminal it is one line of text without control codes', async () => {
  const line = await firstLine(
    (log) => log.warn(HOSTILE, { session: 7, user: 'a b=c', device: 'pe1' }),
    { isTTY: true },
  );
  assert.match(line, /^\S+ warn {2}a\\u000ab\\u001b\[2J.* session=7 user="a b=c" device=pe1\n$/);
});

test('fields that are named like secrets are hidden, at any depth', async () => {
  const line = await firstLine((log) =>
    log.error('x', { password: 'hunter2', snmp: { community: 'hunter2' } }),
  );
  assert.doesNotMatch(line, /hunter2/);
});

test('a circular field does not throw, and the level drops what is below it', async () => {
  const circle = {};
  circle.self = circle;
  const write = (log) => [log.info('dropped'), log.warn('kept', circle)];
  assert.match(await firstLine(write, { level: 'warn' }), /"message":"kept"/);
});
