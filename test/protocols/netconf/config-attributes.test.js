import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';
import { lab } from '../../support/lab.js';

const config = (attributes) =>
  `<config xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" xmlns:y="urn:ietf:params:xml:ns:yang:1"
     ${attributes}>${lab('<motd>x</motd>')}</config>`;

const CARRIERS = {
  'edit-config': [(it) => `<edit-config><target><running/></target>${it}</edit-config>`, 'merge'],
  'edit-data': [
    (it) => `<edit-data xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-nmda"
      xmlns:ds="urn:ietf:params:xml:ns:yang:ietf-datastores"><datastore>ds:running</datastore>${it}</edit-data>`,
    'merge',
  ],
  'copy-config': [
    (it) => `<copy-config><target><running/></target><source>${it}</source></copy-config>`,
    'replace',
  ],
};

for (const [name, [carrier, inForce]] of Object.entries(CARRIERS)) {
  test(`${name} refuses an attribute on <config> that it would not act on`, async (t) => {
    const device = await openDevice();
    t.after(() => device.close());
    const { ask } = await openSession(device);
    for (const attribute of ['nc:operation="delete"', 'operation="create"', 'y:insert="first"']) {
      assert.equal(verdictOf(await ask(carrier(config(attribute)))), 'unknown-attribute');
    }
    assert.doesNotMatch(await ask(requests.read('running')), /motd/);
    assert.equal(verdictOf(await ask(carrier(config(`nc:operation="${inForce}"`)))), 'ok');
  });
}
