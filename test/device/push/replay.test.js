// A receiver that applies every update to its own copy must arrive at what a read gives.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { parseXml } from '../../../dist/base/xml/parse-xml.js';
import { requests } from '../../support/direct-device.js';
import { seeded } from '../../support/seeded.js';
import { nacm, rule } from '../access/suite.js';
import {
  childNamed,
  DS,
  editConfig,
  filterAs,
  net,
  node,
  ofDatastore,
  onChange,
  openNet,
  openSubscriber,
} from './support.js';

const KEYS = { node: 'name', port: 'id', rule: 'name' };
const [LEAF_LISTS, ORDERED, WITHOUT_PRESENCE] = [
  ['tag', 'server'],
  ['rule', 'server'],
  ['net', 'radio'],
];

/** An element as `{ step, text, children }`, where `step` is its part of a patch's target. */
function copyOf(element) {
  const { name, text } = element;
  const key = LEAF_LISTS.includes(name) ? text : KEYS[name] && childNamed(element, KEYS[name]).text;
  const children = Array.from(element.children, copyOf);
  return { name, step: key ? `${name}=${key}` : name, text: children.length ? '' : text, children };
}

/** Only the order of user-ordered entries counts, and an empty container is no container. */
function linesOf({ children }, above = '') {
  const rank = ({ name, step }) => (ORDERED.includes(name) ? name : step);
  return children
    .toSorted((a, b) => rank(a).localeCompare(rank(b)))
    .flatMap((child) => {
      const path = `${above}/${child.step}`;
      const own = WITHOUT_PRESENCE.includes(child.name) ? [] : [`${path} ${child.text}`];
      return [...own, ...linesOf(child, path)];
    });
}

const stepsOf = (target) =>
  target.replace('/net:', '/').split('/').slice(1).map(decodeURIComponent);

/** `isExact`: without dampening, nothing is created twice or deleted twice. */
function applyEdit(root, edit, isExact) {
  const [operation, target, where, point] = ['operation', 'target', 'where', 'point'].map(
    (name) => childNamed(edit, name)?.text,
  );
  const steps = stepsOf(target);
  const parent = steps.slice(0, -1).reduce((at, step) => {
    const found = at.children.find((child) => child.step === step);
    if (found) return found;
    assert.ok(WITHOUT_PRESENCE.includes(step), `${operation} ${target}: there is no ${step}`);
    at.children.push({ name: step, step, text: '', children: [] });
    return at.children.at(-1);
  }, root);
  const { children } = parent;
  const at = children.findIndex(({ step }) => step === steps.at(-1));
  if (isExact)
    assert.equal(at < 0, ['create', 'insert'].includes(operation), `${operation} ${target}`);
  const [old] = at < 0 ? [] : children.splice(at, 1);
  if (operation === 'delete') return;
  const [value] = childNamed(edit, 'value')?.children ?? [];
  let place = at < 0 ? children.length : at;
  if (where)
    place = point ? children.findIndex(({ step }) => step === stepsOf(point).at(-1)) + 1 : 0;
  assert.ok(place > 0 || !point, `${point} is not there`);
  children.splice(place, 0, value ? copyOf(value) : old);
}

const oneOf = (...values) => fc.constantFrom(...values);
const [name, word] = [oneOf('a', 'b', 'c/d'), oneOf('x', 'y')];
const action = oneOf('', '', 'nc:operation="remove"');
const leaf = (tag) =>
  fc.tuple(action, word).map(([how, text]) => `<${tag} ${how}>${text}</${tag}>`);
const place = (anchor) =>
  fc.oneof(
    action,
    oneOf('y:insert="first"', 'y:insert="last"'),
    name.map((it) => `y:insert="after" ${anchor(it)}`),
  );
const inNode = fc.oneof(
  ...['role', 'tag', 'wired'].map(leaf),
  leaf('band').map((band) => `<radio>${band}</radio>`),
  fc
    .tuple(action, oneOf(1, 2), fc.option(leaf('speed'), { nil: '' }))
    .map(([how, id, speed]) => `<port ${how}><id>${id}</id>${how ? '' : speed}</port>`),
);
const content = fc.oneof(
  leaf('mode'),
  { weight: 4, arbitrary: fc.tuple(name, inNode).map(([key, inner]) => node(key, inner)) },
  fc
    .tuple(name, oneOf('nc:operation="remove"', 'inactive="inactive"', 'active="active"'))
    .map(([key, how]) => node(key, '', how)),
  fc
    .tuple(
      name,
      place((it) => `y:key="[name='${it}']"`),
      word,
    )
    .map(([key, how, text]) => `<rule ${how}><name>${key}</name><action>${text}</action></rule>`),
  fc
    .tuple(
      name,
      place((it) => `y:value="${it}"`),
    )
    .map(([key, how]) => `<ntp><server ${how}>${key}</server></ntp>`),
  oneOf('<ntp nc:operation="remove"/>'),
);
const WITH_INACTIVE = '<with-inactive xmlns="http://tail-f.com/ns/netconf/inactive/1.0"/>';
const edit = content.map((it) =>
  editConfig(net(it)).replace('<config ', `${WITH_INACTIVE}<config `),
);
const hiding = (path) =>
  editConfig(nacm([rule('deny', `<path xmlns:n="urn:net">/n:net/${path}</path>`, 'read')]));
const step = fc.oneof(
  { weight: 5, arbitrary: edit.map((it) => [it]) },
  fc
    .tuple(edit, edit, oneOf('commit', 'abort'))
    .map(([a, b, end]) => [requests.start('running'), a, b, requests.prepare(), requests.end(end)]),
  oneOf("n:node[n:name='a']", 'n:node/n:role', 'n:node', "n:rule[n:name='b']", 'n:mode').map(
    (path) => [hiding(path)],
  ),
);

const FILTERS = [
  ...['', '<node/>', '<node><role>x</role></node>', '<node><name>a</name><port/></node>'],
  ...[
    '<node><tag/><port/></node>',
    '<node><port><speed/></port><radio/></node>',
    '<node><tag>x</tag><wired/></node>',
  ],
  ...['<mode>x</mode><node/><rule/>', '<rule><action>y</action></rule><ntp><server/></ntp>'],
]
  .map((inner) => net(inner) + net('<marker/>'))
  .concat(
    [
      ...[
        "/n:net/n:node[n:role='x']/n:port",
        '//n:speed',
        '//n:tag | //n:band | //n:port',
        "/n:net/n:node[n:port/n:speed='y']/n:tag",
      ],
      ...['/n:net/n:node[1]', '/n:net/n:node[n:role=../n:mode]', "/n:net[n:mode='y']/n:rule"],
      ...["//n:server[.!='a']", '/n:net/n:node[not(n:radio)]/n:name', "//n:node[n:net-mode='x']"],
    ].map((path) => `${path} | /n:net/n:marker`),
  );

/** State in every node that changes when a leaf elsewhere does. */
const plugin = () => ({
  name: 'net',
  derive: { '/net:net/node/net-mode': (it) => it.parent.text('mode') },
});

const port = (id) => `<port><id>${id}</id><speed>y</speed></port>`;
const START = `<marker>start</marker><mode>x</mode><rule><name>b</name><action>y</action></rule>
  ${node('a', `<role>x</role><tag>x</tag>${port(1)}`)}${node('b', port(1) + port(2))}`;

async function check({ filter, steps, user, dampening }, datastore, filler) {
  const limits = { push: { statePollMs: 600_000 } };
  const { device, admin, write } = await openNet(undefined, { plugins: [plugin], limits });
  try {
    await write(START + filler);
    const [receiver, reader] = [
      await openSubscriber(device, { user }),
      await openSubscriber(device, { user }),
    ];
    await receiver.establish(
      ofDatastore(datastore, filter) +
        onChange(`<dampening-period>${dampening}</dampening-period>`),
    );
    const copy = copyOf(childNamed((await receiver.update()).event, 'datastore-contents'));
    for (const request of steps.flat()) await admin.ask(request);
    await write('<marker>end</marker>');
    const reply =
      await reader.ask(`<get-data xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-nmda" ${DS}>
      <datastore>ds:${datastore}</datastore>${filterAs(filter, '')}</get-data>`);
    const expected = linesOf(copyOf(childNamed(parseXml(reply), 'data')));
    const silence = sleep(30_000, undefined, { signal: device.core.closing }).catch(() => {});
    while (linesOf(copy).join() !== expected.join()) {
      const update = await Promise.race([receiver.update(), silence]);
      if (!update) break;
      for (const each of update.patch) applyEdit(copy, each, dampening === 0);
    }
    assert.deepEqual(linesOf(copy), expected);
  } finally {
    await device.close();
  }
}

const scenario = fc.record({
  filter: oneOf(...FILTERS),
  steps: fc.array(step, { minLength: 5, maxLength: 25, size: 'max' }),
  user: oneOf('admin', 'alice'),
  dampening: oneOf(0, 0, 1),
});
/** Enough that a commit has only the entries that it touched read again at once. */
const MANY = Array.from({ length: 510 }, (_, at) => node(`z${at}`, '<role>x</role>')).join('');

for (const [title, datastore, filler, runs] of [
  ['running', 'running', '', 120],
  ['operational', 'operational', '', 40],
  ['a large operational', 'operational', MANY, 8],
]) {
  test(`replaying the updates arrives at ${title} datastore`, () =>
    fc.assert(
      fc.asyncProperty(scenario, (given) => check(given, datastore, filler)),
      { ...seeded(runs), endOnFailure: true },
    ));
}
