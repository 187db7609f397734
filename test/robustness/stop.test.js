import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { test } from 'node:test';
import { prepareNamed } from '../support/notes.js';
import { serve } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { box, boxes, boxNames, rawSession, rpc, settingsFlags, SHELF, shelf } from './support.js';

const AN_HOUR_MS = 3_600_000;

test('SIGTERM waits for no client, whatever it is doing, and keeps what was promised', async (t) => {
  const flags = [...SHELF, '--data', temporaryFolder()];
  const settings = settingsFlags({
    http: { port: 0 },
    faults: [{ rpc: 'validate', action: 'delay', delayMs: AN_HOUR_MS }],
    limits: { datastore: { writeWaitMs: AN_HOUR_MS }, transport: { loginSeconds: 3600 } },
  });
  const server = await serve(t, [...flags, ...settings]);
  const [, httpPort] = await server.logs(/http on .*?:(\d+)/);
  const [promised, delayed, queued] = await Promise.all([1, 2, 3].map(() => server.connect()));
  await promised.editConfig(boxes(1000, 'k'.repeat(1000)));
  await prepareNamed(promised, 'change-42', shelf(box('promised')));
  const unanswered = [delayed.validate(), queued.editConfig(shelf(box('queued')))].map((request) =>
    assert.rejects(request),
  );
  const deaf = await rawSession(server);
  deaf.channel.write(`${rpc('<get/>')}]]>]]>`.repeat(20));
  for (const port of [server.port, httpPort]) {
    const silent = connect(port, server.host).on('error', () => {});
    await once(silent.resume(), 'connect');
  }

  const { status, stderr } = await server.stop();
  assert.equal(status, 0);
  assert.doesNotMatch(stderr, /"level":"error"/);
  await Promise.all(unanswered);
  const client = await (await serve(t, flags)).connect();
  await client.commitPrepared('change-42');
  assert.deepEqual((await boxNames(client)).slice(1000), ['promised']);
});
