import assert from 'node:assert/strict';
import { test } from 'node:test';
import { canonicalNames, parseStoredValue, parseValue } from '../../../dist/models/yang/values.js';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { shippedSchema } from '../../support/schema.js';
import { moduleText } from './modules.js';

const schema = shippedSchema(
  moduleText(
    'm',
    `import ietf-yang-types { prefix yang; } import SNMPv2-TC { prefix tc; }
     typedef derived { type yang:date-and-time; }
     leaf time { type derived; } leaf snmp { type tc:DateAndTime; }
     leaf oid { type yang:object-identifier-128; }
     leaf unset { type derived; default 0000-00-00T00:00:00Z; }`,
  ),
);
const typeOf = (name) => findSchemaNode(schema, `/m:${name}`).type;
const names = canonicalNames(schema);

const VALUES = {
  time: {
    '2024-02-29T23:59:60.5-00:00': undefined,
    '2000-02-29T00:00:00Z': undefined,
    '2024-13-45T27:61:00+99:00': /not a valid date-and-time: there is no month 13/,
    '1900-02-29T00:00:00Z': /month 2 of 1900 has no day 29/,
    '2024-04-31T00:00:00Z': /no day 31/,
    '2024-04-30T24:00:00Z': /no hour 24/,
    '2024-04-30T23:60:00Z': /no minute 60/,
    '2024-04-30T23:00:61Z': /no second 61/,
    '2024-04-30T23:00:00+99:00': /offset/,
  },
  snmp: {
    '1992-5-26,13:30:15.0,-4:0': undefined,
    '1992-5-26,13:30:15.0': undefined,
    '0-0-0,0:0:0.0': undefined,
    '': undefined,
    '1992-13-26,13:30:15.0': /no month 13/,
    yesterday: /write it as/,
  },
  oid: { '1.3.4294967295': undefined, '1.3.4294967296': /at most 4294967295/ },
};

for (const [name, values] of Object.entries(VALUES)) {
  test(`${name}: a new value must exist, and a stored one that does not is kept with a warning`, () => {
    for (const [text, fault] of Object.entries(values)) {
      if (fault) assert.throws(() => parseValue(typeOf(name), text, names), fault);
      else assert.equal(parseValue(typeOf(name), text, names), text);
      const warnings = [];
      assert.equal(
        parseStoredValue(typeOf(name), text, names, (reason) => warnings.push(reason)),
        text,
      );
      assert.match(warnings.join(), fault ?? /^$/);
    }
  });
}

test('a stored value that never fitted is still refused', () => {
  assert.throws(() => parseStoredValue(typeOf('time'), 'noon', names, assert.fail), /pattern/);
});

test('a module whose default is no date still loads', () => {
  assert.equal(findSchemaNode(schema, '/m:unset').default, '0000-00-00T00:00:00Z');
});
