import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Validator } from '../../../dist/data/validate/validator.js';
import { Budget } from '../../../dist/data/xpath/budget.js';
import { runNow } from '../../../dist/base/work/work.js';
import { schemaOf } from '../../support/schema.js';
import { edited, inTop, moduleOf, outcomeOf, rootOf, summaryOf } from './support.js';

const schema = schemaOf(
  moduleOf(`
    list port { key name; unique label; leaf name { type string; } leaf label { type uint32; }
      leaf up { type boolean; default true; } leaf vlan { type uint32; }
      must "count(../port[vlan = current()/vlan]) < 2"; }
    list lane { key "group id"; leaf group { type string; } leaf id { type uint32; } }
    list route { key id; leaf id { type uint32; }
      leaf port { type leafref { path "/top/port/name"; } must "deref(.)/../up = 'true'"; }
      leaf backup { type string; must ". = 'none' or . = /top/port/name"; }
      leaf group { type leafref { path "/top/lane/group"; } }
      leaf lane { type leafref { path "/top/lane/id"; } }
      leaf watched { type instance-identifier; }
      leaf tag { when "/top/port[name = current()/../port]/vlan"; type string; }
      leaf shared { when "/top/lane/group = 'all'"; type string; } }
    list extra { key port; leaf port { type leafref { path "/top/port/name"; } } }
    list plain { key id; leaf id { type uint32; } leaf free { type string; } }`),
);

const port = (n) => `<port><name>p${n}</name><label>${n}</label><vlan>${n}</vlan></port>`;
const lane = (n) => `<lane><group>all</group><id>${n}</id></lane>`;
const route = (n) =>
  `<route><id>${n}</id><port>p${n}</port><backup>p${n}</backup><group>all</group><lane>${n}</lane>` +
  `<watched>/t:top/t:port[t:name='p${n}']</watched><tag/><shared/></route>`;
const extra = (n) => `<extra><port>p${n}</port></extra>`;
const rows = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join('');
const filled = (count) =>
  rootOf(schema, inTop(rows(count, (n) => port(n) + lane(n) + route(n) + extra(n))));

const EDITS = [
  [`${port(8000)}${extra(8000)}`],
  [
    '<port operation="delete"><name>p8000</name></port>',
    "instance-required /extra[port='p8000']/port",
  ],
  [port(9000) + lane(9000) + route(9000)],
  ['<route operation="delete"><id>9000</id></route>'],
  ['<port operation="delete"><name>p9000</name></port>'],
  ['<lane operation="delete"><group>all</group><id>9000</id></lane>'],
  ['<port><name>p1</name><vlan operation="delete"/></port>'],
  ['<port><name>p2</name><up>false</up></port>', "must-violation /route[id='2']/port"],
  ['<port><name>p2</name><label>3</label></port>', "data-not-unique /port[name='p2']"],
  [
    '<lane operation="delete"><group>all</group><id>4</id></lane>',
    "instance-required /route[id='4']/lane",
  ],
];

function stepsOf(t, action) {
  let steps = 0;
  const { spend } = Budget.prototype;
  Budget.prototype.spend = function (count) {
    steps += count;
    spend.call(this, count);
  };
  t.after(() => (Budget.prototype.spend = spend));
  action();
  Budget.prototype.spend = spend;
  return steps;
}

function costsWith(t, count, ready = (validator, root) => validator.validateAll(root)) {
  const validator = new Validator(schema);
  let valid = filled(count);
  runNow(ready(validator, valid));
  return EDITS.map(([xml, ...expected]) =>
    stepsOf(t, () => {
      const { root, errors } = outcomeOf(validator.validate(valid, edited(schema, valid, xml)));
      assert.deepEqual(errors.map(summaryOf), expected);
      valid = root ?? valid;
    }),
  );
}

test('an edit takes as many steps among 2,000 rows as among 20', (t) => {
  const [few, many] = [costsWith(t, 20), costsWith(t, 2000)];
  assert.ok(few.every((steps) => steps > 0));
  assert.deepEqual(many, few);
});

test('so does the first edit of a tree that was only indexed, as at a start', (t) => {
  const indexed = (validator, root) => validator.index(root);
  assert.deepEqual(costsWith(t, 2000, indexed), costsWith(t, 20));
});

test('a rule that is too much work does not stop a start', () => {
  const costly = schemaOf(
    moduleOf('list l { key k; leaf k { type uint32; } must "count(../l[k > current()/k]) >= 0"; }'),
  );
  const root = rootOf(costly, inTop(rows(2000, (n) => `<l><k>${n}</k></l>`)));
  const validator = new Validator(costly, { xpathSteps: 10 });
  runNow(validator.index(root));
  const { errors } = outcomeOf(
    validator.validate(root, edited(costly, root, '<l><k>9999</k></l>')),
  );
  assert.equal(errors[0].tag, 'resource-denied');
});

test('a bulk load passes however small the budget, since each row brings its share', () => {
  const { errors } = outcomeOf(
    new Validator(schema, { xpathSteps: 100 }).validateAll(filled(1000)),
  );
  assert.deepEqual(errors, []);
});

test('rows that no constraint concerns are not visited', (t) => {
  const cost = (count) => {
    const root = rootOf(schema, inTop(rows(count, (n) => `<plain><id>${n}</id></plain>`)));
    return stepsOf(t, () => runNow(new Validator(schema).validateAll(root)));
  };
  assert.equal(cost(1000), cost(1));
});

test('a constraint that scans the list for each entry pauses, and is refused past the budget', () => {
  const scanning = schemaOf(
    moduleOf('list l { key k; leaf k { type uint32; } must "count(../l[k > current()/k]) >= 0"; }'),
  );
  const root = rootOf(scanning, inTop(rows(2000, (n) => `<l><k>${n}</k></l>`)));
  const work = new Validator(scanning, { xpathSteps: 100_000 }).validateAll(root);
  let pauses = 0;
  assert.throws(
    () => {
      while (!work.next().done) pauses++;
    },
    { tag: 'resource-denied' },
  );
  assert.ok(pauses > 20);
});
