// examples/plugins/render-mpls.js in a real `lockstep serve`.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { needs, repoPath, sharedPath } from '../../support/needs.js';
import { serve } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const LDP = `<MPLS-LDP-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LDP-STD-MIB">
  <mplsLdpEntityTable><mplsLdpEntityEntry>
    <mplsLdpEntityLdpId>10.0.0.1:0</mplsLdpEntityLdpId><mplsLdpEntityIndex>1</mplsLdpEntityIndex>
    <mplsLdpEntityHelloHoldTimer>15</mplsLdpEntityHelloHoldTimer>
  </mplsLdpEntityEntry></mplsLdpEntityTable>
</MPLS-LDP-STD-MIB>`;
const LDP_LINE = 'ldp 10.0.0.1:0 entity 1 hello-hold 15 keepalive 40\n';
const LSP_LINES =
  'lsp 01 out 1001 via 10.1.2.2 interface 2\nlsp 02 in 2001 out 2002 via 10.1.2.2 interface 2\n';

function site(t) {
  const [folder, data] = [temporaryFolder(), temporaryFolder()];
  const args = ['--data', data, '--plugin', repoPath('examples', 'plugins', 'render-mpls.js')];
  const files = (isStaged) =>
    readdirSync(folder).filter((name) => name.startsWith('.') === isStaged);
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  return {
    folder,
    async start() {
      const server = await serve(t, args, { env: { MPLS_CONF_DIR: folder } });
      const client = await server.connect();
      t.after(() => client.destroy());
      return { server, client };
    },
    shown: () => ({ live: files(false).map(read), staged: files(true).map(read) }),
    spoil: () => writeFileSync(join(folder, files(false)[0]), 'out of date'),
  };
}

async function prepare(client, config, id) {
  await client.startTransaction();
  await client.editConfig(config);
  await client.prepareTransaction({ id });
}

test(
  'the file is staged at prepare, dropped at abort and renamed at commit',
  needs('shared'),
  async (t) => {
    const { start, shown, folder } = site(t);
    const { client } = await start();
    const lsp = readFileSync(sharedPath('cases', 'lsp.xml'), 'utf8');
    await prepare(client, lsp);
    assert.deepEqual(shown(), { live: [''], staged: [LSP_LINES] });
    await client.abortTransaction();
    assert.deepEqual(shown(), { live: [''], staged: [] });
    await prepare(client, lsp);
    await client.commitTransaction();
    assert.deepEqual(shown(), { live: [LSP_LINES], staged: [] });

    rmSync(folder, { recursive: true });
    await assert.rejects(client.editConfig(LDP), /render-mpls failed in prepare: ENOENT/);
    assert.doesNotMatch((await client.getConfig()).text, /mplsLdpEntityEntry/);
  },
);

test('it catches up after a crash, with a prepared transaction and without', async (t) => {
  const { start, shown, spoil } = site(t);
  let { server, client } = await start();
  await prepare(client, LDP, 'change-1');
  await server.kill();

  ({ server, client } = await start());
  assert.deepEqual(shown(), { live: [''], staged: [LDP_LINE] });
  await client.commitPrepared('change-1');
  assert.deepEqual(shown(), { live: [LDP_LINE], staged: [] });
  await prepare(client, LDP.replace('>15<', '>20<'));
  await server.kill();
  spoil();

  await start();
  assert.deepEqual(shown(), { live: [LDP_LINE], staged: [] });
});
