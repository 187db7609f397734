import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { needs } from '../support/needs.js';
import { connectTo, PASSWORD, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const ROW =
  "/MPLS-TE-STD-MIB/mplsTunnelResourceTable/mplsTunnelResourceEntry[mplsTunnelResourceIndex='7']";

test('yangcli fetches the schemas and edits a table', needs('yangcli'), async (t) => {
  const server = await startDevice(t);
  const script = `merge ${ROW}/mplsTunnelResourceMaxRate value=1000\ncommit\n`;
  // It has no MIB modules of its own, so it can build the edit only from what it fetched.
  const home = temporaryFolder({ '.yuma/empty': '', script });
  const login = [
    '--server=127.0.0.1',
    `--ncport=${server.port}`,
    '--user=admin',
    `--password=${PASSWORD}`,
  ];
  const { stdout } = await promisify(execFile)(
    'yangcli',
    [...login, '--batch-mode', '--run-script=script'],
    {
      cwd: home,
      env: { ...process.env, HOME: home },
    },
  );
  const client = await connectTo(server);
  t.after(() => client.close());
  assert.match((await client.getConfig()).text, /<mplsTunnelResourceMaxRate>1000</, stdout);
});
