import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openDevice, openSession } from '../../support/direct-device.js';
import { shippedSchema } from '../../support/schema.js';

test('a supplier is told the keys that a subtree filter names, if it names them all', async (t) => {
  let asked;
  const supplier = (_, { keys }) => ((asked = keys), [{ ifIndex: 7, ifMtu: 1500 }]);
  const plugins = [{ name: 'p', state: { '/IF-MIB:IF-MIB/ifTable/ifEntry': supplier } }];
  const device = await openDevice({ schema: shippedSchema(), plugins });
  t.after(() => device.close());
  const session = await openSession(device);
  const entry = (content) => `<ifEntry>${content}</ifEntry>`;
  const seventh = entry('<ifIndex>07</ifIndex>');
  const cases = [
    [seventh, [[7]]],
    [entry('<ifIndex>7</ifIndex><ifMtu/>') + entry('<ifIndex>8</ifIndex>'), [[7], [8]]],
    [seventh + entry('<ifMtu>1500</ifMtu>'), undefined],
    [entry('<ifIndex/><ifMtu/>'), undefined],
    [entry(''), undefined],
    ['', undefined],
  ];
  for (const [entries, keys] of cases) {
    const filter = `<IF-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:IF-MIB"><ifTable>${entries}</ifTable></IF-MIB>`;
    assert.match(await session.ask(`<get><filter>${filter}</filter></get>`), /<ifMtu>1500/);
    assert.deepEqual(asked, keys, entries);
  }
});
