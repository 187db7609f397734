import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { connect } from '../../../dist/index.js';
import { DeviceSchemas, namespacesIn } from '../../../dist/network/schemas/device-schemas.js';
import { nodeNamed } from '../../support/mibs.js';
import { needsNetconfd, startNetconfd } from '../../support/netconfd.js';
import { connectTo, startDevice } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

async function countingClient(t, options) {
  const client = await connectTo(await startDevice(t, options));
  t.after(() => client.close());
  const [rpc, fetched] = [client.rpc.bind(client), []];
  client.rpc = (xml, ...rest) => {
    if (xml.startsWith('<get-schema')) fetched.push(/<identifier>(.*?)</.exec(xml)[1]);
    return rpc(xml, ...rest);
  };
  return { client, fetched };
}

test('only the modules that are asked for are fetched, with their deviations, and once', async (t) => {
  const { client, fetched } = await countingClient(t);
  const data = temporaryFolder();
  const xml = '<MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB"/>';
  const schema = await (await DeviceSchemas.of(client, data)).compile(namespacesIn(xml));
  assert.equal(nodeNamed(schema, 'mplsInSegmentLabel').config, true);
  assert.ok(!fetched.includes('UDP-MIB'));
  await (await DeviceSchemas.of(client, data)).compile(['MPLS-LSR-STD-MIB', 'UDP-MIB']);
  assert.ok(fetched.includes('UDP-MIB'));
  assert.deepEqual(fetched, [...new Set(fetched)]);
});

test('a module that changed without a new revision is fetched again', async (t) => {
  const data = temporaryFolder();
  for (const leaf of ['old', 'new']) {
    const file = join(temporaryFolder(), 'm.yang');
    writeFileSync(file, `module m { namespace urn:m; prefix m; leaf ${leaf} { type string; } }`);
    const { client } = await countingClient(t, { mpls: false, yang: [file] });
    const { root } = await (await DeviceSchemas.of(client, data)).compile(['m']);
    assert.equal(root.children[0].name, leaf);
  }
});

test("netconfd's schemas compile", needsNetconfd(), async (t) => {
  const netconfd = await startNetconfd({ modules: ['ietf-interfaces'] });
  t.after(netconfd.stop);
  const client = await connect(netconfd);
  t.after(() => client.close());
  const schema = await (await DeviceSchemas.of(client)).compile(['ietf-interfaces']);
  assert.equal(nodeNamed(schema, 'interface').kind, 'list');
});
