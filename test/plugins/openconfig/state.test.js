import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { needs, sharedPath } from '../../support/needs.js';
import { connectTo, startDevice } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

// The shape of OpenConfig's interfaces, which is all that the mirror goes by.
const MODULE = `module openconfig-interfaces { namespace urn:oc; prefix oc;
  import ietf-interfaces { prefix if; }
  grouping settings {
    leaf name { type string; } leaf type { type identityref { base if:interface-type; } }
    leaf mtu { type uint16; } leaf enabled { type boolean; default true; } leaf-list tag { type string; }
  }
  grouping port {
    container config { uses settings; leaf speed { type uint32; } }
    container state { config false; uses settings; leaf speed { type uint8; }
      leaf admin-status { type enumeration { enum UP; enum DOWN; } }
      leaf oper-status { type enumeration { enum UP; enum DOWN; enum LOWER_LAYER_DOWN; } } }
  }
  container interfaces { list interface { key name; leaf name { type string; } uses port;
    container subinterfaces { list subinterface { key index; leaf index { type uint32; } uses port; } } } }
}`;
const IETF = 'urn:ietf:params:xml:ns:yang:ietf-interfaces';
const TYPE = '<type xmlns:t="urn:ietf:params:xml:ns:yang:iana-if-type">t:ethernetCsmacd</type>';
const port = (name, content) =>
  `<interfaces xmlns="urn:oc"><interface><name>${name}</name>${content}</interface></interfaces>`;

async function start(t, stateXml) {
  const [module, state] = ['openconfig-interfaces.yang', 'state.xml'].map((name) =>
    join(temporaryFolder(), name),
  );
  writeFileSync(module, MODULE);
  writeFileSync(state, `<data xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">${stateXml}</data>`);
  const ietf = ['ietf-interfaces@2018-02-20.yang', 'iana-if-type@2023-01-26.yang'];
  const yang = [module, ...ietf.map((name) => sharedPath('yang', 'ietf', name))];
  const client = await connectTo(await startDevice(t, { mpls: false, yang, state: [state] }));
  t.after(() => client.close());
  return client;
}

test("OpenConfig's state mirrors its config, and a state file wins", needs('shared'), async (t) => {
  const client = await start(t, port('b', '<state><mtu>1400</mtu></state>'));
  await client.editConfig(
    port(
      'a',
      '<config><mtu>9000</mtu><enabled>false</enabled><tag>x</tag><speed>1000</speed></config>' +
        '<subinterfaces><subinterface><index>1</index><config><mtu>576</mtu></config></subinterface></subinterfaces>',
    ),
  );
  await client.editConfig(port('b', '<config><mtu>9000</mtu><speed>10</speed></config>'));
  const states = async (name, filter) =>
    (await client.get({ filter: port(name, filter) })).text.match(/<state>.*?<\/state>/g);
  assert.deepEqual(await states('a', '<state/>'), [
    '<state><mtu>9000</mtu><enabled>false</enabled><tag>x</tag><admin-status>DOWN</admin-status><oper-status>DOWN</oper-status></state>',
  ]);
  assert.match((await states('a', '<subinterfaces/>'))[0], /<mtu>576<.*>UP<.*>LOWER_LAYER_DOWN</);
  assert.match(
    (await states('b', '<state/>'))[0],
    /<mtu>1400<\/mtu><enabled>true<\/enabled><speed>10</,
  );
  assert.doesNotMatch((await client.getConfig()).text, /<state/);
});

test('configured interfaces appear in the state of ietf-interfaces', needs('shared'), async (t) => {
  const client = await start(t, '');
  await client.editConfig(
    port('a', `<config>${TYPE}</config>`) +
      `<interfaces xmlns="${IETF}"><interface><name>b</name>${TYPE}<enabled>false</enabled></interface></interfaces>`,
  );
  const { text } = await client.get({ filter: `<interfaces-state xmlns="${IETF}"/>` });
  assert.match(text, /<name>a<.*ethernetCsmacd.*<oper-status>up<.*<name>b<.*<oper-status>down</);
  assert.match(
    (await client.get({ filter: `<interfaces xmlns="${IETF}"/>` })).text,
    /<oper-status>down</,
  );
});
