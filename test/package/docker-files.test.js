// What can be checked without a Docker engine. install.test.js replays the Dockerfile's stages.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { parse } from 'yaml';
import { flagsInEnvironment } from '../../dist/cli/options/environment.js';
import { repoPath } from '../support/needs.js';

const read = (name) => readFileSync(repoPath(name), 'utf8');
const DOCKERFILE = read('Dockerfile');
const COMPOSE = parse(read('docker-compose.yml'), { merge: true });
const SERVERS = Object.values(COMPOSE.services).filter(({ build }) => build);

test('.dockerignore lets through just what the Dockerfile copies', () => {
  const copied = [...DOCKERFILE.matchAll(/^COPY (?!--from)(.*) \S+$/gm)].flatMap(([, names]) =>
    names.split(' '),
  );
  const [everything, ...exceptions] = read('.dockerignore').trim().split('\n');
  assert.equal(everything, '*');
  assert.deepEqual(new Set(exceptions.map((line) => line.slice(1))), new Set(copied));
});

test('every LOCKSTEP_* variable in the image and the compose file is one that serve reads', () => {
  const inImage = [...DOCKERFILE.matchAll(/(LOCKSTEP_\w+)=(\S+)/g)].map((match) => match.slice(1));
  for (const [name, value] of [
    ...inImage,
    ...SERVERS.flatMap(({ environment }) => Object.entries(environment)),
  ]) {
    if (name.startsWith('LOCKSTEP_'))
      assert.notDeepEqual(flagsInEnvironment({ [name]: value }), {}, name);
  }
});

test('compose has three routers, with their own ports and volumes, and a PostgreSQL profile', () => {
  const routers = SERVERS.filter(({ profiles }) => !profiles);
  assert.deepEqual(
    routers.flatMap(({ ports }) => ports),
    [1, 2, 3].map((n) => `127.0.0.1:830${n}:8300`),
  );
  assert.equal(new Set(routers.flatMap(({ volumes }) => volumes)).size, 3);
  for (const { volumes, depends_on = {}, profiles } of Object.values(COMPOSE.services)) {
    for (const volume of volumes) assert.ok(volume.split(':')[0] in COMPOSE.volumes, volume);
    for (const name of Object.keys(depends_on))
      assert.deepEqual(COMPOSE.services[name].profiles, profiles);
  }
  assert.deepEqual(COMPOSE.services.postgres.profiles, ['postgres']);
});
