import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { eventually } from './eventually.js';
import { freePort } from './free-port.js';
import { findCommand, skipUnless } from './needs.js';
import { temporaryFolder } from './temporary-folder.js';

const DEBIAN_VERSIONS = '/usr/lib/postgresql';

function findPrograms() {
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS) : [];
  const debian = versions.map((version) => join(DEBIAN_VERSIONS, version, 'bin', 'initdb'));
  const initdb = debian.findLast((path) => existsSync(path)) ?? findCommand('initdb');
  return initdb && dirname(initdb);
}

export const needsPostgres = () => skipUnless(findPrograms(), 'PostgreSQL');

/** PostgreSQL refuses to run as root. */
function ordinaryUser() {
  if (process.getuid() !== 0) return {};
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: id('-u'), gid: id('-g') };
}

export async function sql(url, text, values) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** A PostgreSQL server of the test's own, on a free port of loopback. It may be another's replica. */
export async function startPostgres({ replicaOf } = {}) {
  const [programs, folder, user] = [findPrograms(), temporaryFolder(), ordinaryUser()];
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, stdio: 'ignore' };
  const layout = ['-D', folder, '-U', 'lockstep', '-A', 'trust', '--no-locale', '--no-sync'];
  if (replicaOf) {
    const copy = ['-D', folder, '-d', replicaOf, '-R', '--checkpoint=fast', '--no-sync'];
    execFileSync(join(programs, 'pg_basebackup'), copy, options);
  } else execFileSync(join(programs, 'initdb'), layout, options);

  const port = await freePort();
  const urlOf = (database) => `postgres://lockstep@127.0.0.1:${port}/${database}`;
  let server;
  let databases = 0;
  process.on('exit', () => server?.kill('SIGQUIT'));
  const postgres = {
    port,
    folder,
    async start() {
      const flags = ['-D', folder, '-p', port, '-h', '127.0.0.1', '-k', '', '-F'];
      server = spawn(join(programs, 'postgres'), flags, options);
      await eventually(() => sql(urlOf('postgres'), 'SELECT 1'));
    },
    /** Stops at once, as in a crash. */
    async stop() {
      if (server.kill('SIGQUIT')) await once(server, 'exit');
    },
    /** The URL of a new, empty database. */
    async createDatabase() {
      const name = `test${++databases}`;
      await sql(urlOf('postgres'), `CREATE DATABASE ${name}`);
      return urlOf(name);
    },
  };
  await postgres.start();
  return postgres;
}
