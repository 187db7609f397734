import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { parse } from 'yaml';
import { parseXml } from '../../../dist/base/xml/parse-xml.js';
import { readPlan } from '../../../dist/network/plan/read-plan.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

async function render(name, template, vars, files = {}) {
  const devices = [{ name: 'pe1', host: 'a', vars, edits: [name] }];
  const plan = JSON.stringify({ vars: { site: 'lab', v: 'shared' }, devices });
  const folder = temporaryFolder({ 'plan.json': plan, [name]: template, ...files });
  const [edit] = (await readPlan(join(folder, 'plan.json'))).devices[0].edits ?? [];
  return edit?.content ?? edit;
}

const TRICKY = [`</a><b x="1"/>&amp;']]>`, 'x"\nb: [1, 2] # c\\', '{{ site }}', '- 1', '007', ''];

test("a template has the plan's variables, the device's, loops and includes", async () => {
  const template = `<a xmlns="urn:m">{{ site }} {{ device.name }}{% for n in v %} {% include "n.liquid" %}{% endfor %}</a>`;
  const xml = await render(
    'a.xml.liquid',
    template,
    { v: [1, 2] },
    { 'n.liquid': '{{ n | plus: 1 }}' },
  );
  assert.equal(xml, '<a xmlns="urn:m">lab pe1 2 3</a>');
});

test('a value stays text in XML, however it is written out', async () => {
  for (const output of [
    '{{ v }}',
    '{{ v | raw }}',
    '{% echo v %}',
    '{% cycle v, v %}',
    '<![CDATA[{{ v }}]]>',
    '{% capture c %}{{ v }}{% endcapture %}{{ c | append: "" }}',
  ]) {
    for (const v of TRICKY) {
      const root = parseXml(await render('a.xml.liquid', `<a k='{{ v }}'>${output}</a>`, { v }));
      assert.deepEqual([root.text, root.attributes[0].value, [...root.children]], [v, v, []]);
    }
  }
});

test('a value stays text in YAML and JSON, and a number stays a number', async () => {
  const yaml = `a: {{ v }}\nb: 'x{{ v }}' # {{ v }}\nc: |-\n  {{ v }}\nd: [{{ n }}, "{{ n }}"]\n`;
  for (const v of TRICKY) {
    const expected = { a: v, b: `x${v}`, c: v, d: [5, '5'] };
    assert.deepEqual(parse(await render('a.yaml.liquid', yaml, { v, n: 5 })), expected);
    const json = await render('a.json.liquid', '{"a": "{{ v }}", "n": {{ n }}}', { v, n: 5 });
    assert.deepEqual(JSON.parse(json), { a: v, n: 5 });
  }
});

test('a prefix in a value keeps its namespace', async () => {
  const xml = await render('a.xml.liquid', '<config xmlns:t="urn:t"><a>{{ v }}</a></config>', {
    v: 't:x',
  });
  assert.match(xml, /xmlns:t="urn:t"/);
});

test('a template that gives nothing is no edit', async () => {
  assert.equal(await render('a.xml.liquid', '{% if site == "x" %}<a/>{% endif %}\n'), undefined);
});

for (const [name, template, vars, message] of [
  ['a.xml.liquid', '<a>\n{{ stie }}</a>', {}, /liquid:2: the variable stie is missing.*for pe1/],
  ['a.xml.liquid', '<a>\n\n{% if nope %}{% endif %}</a>', {}, /:3: the variable nope is missing/],
  ['a.xml.liquid', '<a>{{ v | upcas }}</a>', {}, /:1: undefined filter: upcas/],
  ['a.xml.liquid', '<a>{{ v }}</a>', { v: null }, /:1: this variable has no value/],
  ['a.xml.liquid', '<a>{{ v }}</a>', { v: [1] }, /:1: this is a list/],
  ['a.xml.liquid', '<a>{{ v }}</a>', { v: '\x01' }, /:1: XML cannot carry/],
  ['a.xml.liquid', '\n', {}, /liquid: is empty/],
  ['a.yaml.liquid', '```yaml\na: {{ v }}\n```', {}, /:1: .*Markdown fence/],
  ['a.xml.liquid', '<{{ v }}/>', {}, /cannot give a name/],
  ['a.xml.liquid', '<a xmlns="{{ v }}"/>', {}, /cannot give a name/],
  ['a.yaml.liquid', 'a:\n  {{ v }}: 1', {}, /:2: .*cannot give a name/],
]) {
  test(`a template's mistake is told with its place: ${message.source}`, () =>
    assert.rejects(render(name, template, vars), { name: 'InputError', message }));
}
