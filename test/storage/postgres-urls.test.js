// The URLs that psql takes: lists of hosts, and each sslmode.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chownSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { openBackend } from '../../dist/storage/open-backend.js';
import { eventually } from '../support/eventually.js';
import { freePort } from '../support/free-port.js';
import { needs } from '../support/needs.js';
import { note, noteNames, NOTES_FLAGS } from '../support/notes.js';
import { needsPostgres, sql, startPostgres } from '../support/postgres.js';
import { lockstep, serve } from '../support/server.js';

const OUR_CONNECTIONS = `SELECT DISTINCT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid)
  WHERE application_name = $1`;

describe('a URL', { ...needsPostgres(), ...needs('openssl') }, () => {
  let [postgres, url, uses] = [undefined, '', 0];
  before(async () => (url = await (postgres = await startPostgres()).createDatabase()));
  after(() => postgres.stop());

  async function usesTls(query, base = url) {
    const name = `use${++uses}`;
    const backend = await openBackend({ store: `${base}?application_name=${name}&${query}` });
    const rows = await sql(url, OUR_CONNECTIONS, [name]).finally(() => backend.close());
    return rows[0].ssl;
  }

  test('may name hosts that are down, in either of its forms', async () => {
    const [closed, { port }] = [await freePort(), postgres];
    assert.equal(await usesTls('', url.replace('@', `@127.0.0.1:${closed},`)), false);
    const hosts = `host=127.0.0.1,127.0.0.1&port=${closed},${port}&user=lockstep`;
    assert.equal(await usesTls(hosts, `postgresql://${new URL(url).pathname}`), false);
    await assert.rejects(
      openBackend({ store: `postgres://ann:hunter2@127.0.0.1:${closed},127.0.0.1:${closed}/lab` }),
      { message: /^PostgreSQL at [\d.:,]+\/lab: connect ECONNREFUSED [^;]*; connect ECONNREFUSED/ },
    );
  });

  test('gets TLS as its sslmode says', async () => {
    assert.equal(await usesTls('sslmode=prefer'), false);
    await assert.rejects(usesTls('sslmode=require'), /does not support SSL/);
    await assert.rejects(usesTls('sslmode=yes'), /sslmode is none of disable, allow/);

    const { folder } = postgres;
    const [key, certificate] = ['server.key', 'server.crt'].map((name) => join(folder, name));
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=db';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], {
      stdio: 'ignore',
    });
    chownSync(key, statSync(folder).uid, statSync(folder).gid);
    await sql(url, 'CREATE ROLE guarded LOGIN');
    await sql(url, 'ALTER SYSTEM SET ssl = on');
    const rules = 'hostnossl all guarded all reject\nhost all all all trust\n';
    writeFileSync(join(folder, 'pg_hba.conf'), rules);
    await postgres.stop();
    await postgres.start();

    for (const mode of [
      'prefer',
      'no-verify',
      'require&uselibpqcompat=true',
      `verify-ca&sslrootcert=${certificate}`,
    ]) {
      assert.equal(await usesTls(`sslmode=${mode}`), true, mode);
    }
    assert.equal(await usesTls('sslmode=allow'), false);
    assert.equal(await usesTls('sslmode=allow', url.replace('lockstep@', 'guarded@')), true);
    for (const mode of ['sslmode=require', 'sslmode=verify-full']) {
      await assert.rejects(usesTls(mode), /self-signed.*sslrootcert=FILE.*sslmode=no-verify/);
      await assert.rejects(usesTls(`${mode}&sslrootcert=${certificate}`), /does not match/);
    }
  });
});

test('an owner notices a failover that lost a commit, and reloads', needsPostgres(), async (t) => {
  const primary = await startPostgres();
  t.after(() => primary.stop());
  const url = await primary.createDatabase();
  const replica = await startPostgres({ replicaOf: url });
  t.after(() => replica.stop());
  const replicaUrl = url.replace(`:${primary.port}`, `:${replica.port}`);
  const store = url.replace('@', `@127.0.0.1:${replica.port},`);
  const server = await serve(t, [...NOTES_FLAGS, '--store', store]);
  const client = await server.connect();

  await client.editConfig(note('first'));
  const replicated = `SELECT FROM lockstep.rows WHERE position('note=first' IN key) > 0`;
  await eventually(async () => (await sql(replicaUrl, replicated)).length > 0);
  await replica.stop();
  await client.editConfig(note('lost'));
  await primary.stop();
  await replica.start();
  await sql(replicaUrl, 'SELECT pg_promote()');

  await server.logs(/reloading the device: .* has gone back to an earlier state/);
  const reconnected = await eventually(() => server.connect());
  await reconnected.editConfig(note('third'));
  assert.deepEqual(await noteNames(reconnected), ['first', 'third']);
  assert.equal((await lockstep(['verify', '--store', store])).status, 0);
});
