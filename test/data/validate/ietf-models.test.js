import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { Validator } from '../../../dist/data/validate/validator.js';
import { loadSchema, readModuleSources } from '../../../dist/models/yang/load-schema.js';
import { needs, sharedPath } from '../../support/needs.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { outcomeOf, rootOf } from './support.js';

const NS = 'urn:ietf:params:xml:ns:yang';
const USED =
  /^(iana-if-type|ietf-(interfaces|ip|routing|ipv4-unicast-routing|access-control-list|system))@/;

const interfaces = (mask = '<prefix-length>24</prefix-length>') =>
  `<interfaces xmlns="${NS}:ietf-interfaces" xmlns:t="${NS}:iana-if-type"><interface>
    <name>e0</name><type>t:ethernetCsmacd</type>
    <ipv4 xmlns="${NS}:ietf-ip"><address><ip>192.0.2.1</ip>${mask}</address></ipv4></interface></interfaces>`;
const route = (type, nextHop) =>
  `<routing xmlns="${NS}:ietf-routing"><control-plane-protocols><control-plane-protocol>
    <type>${type}</type><name>s</name><static-routes><ipv4 xmlns="${NS}:ietf-ipv4-unicast-routing">
    <route><destination-prefix>0.0.0.0/0</destination-prefix><next-hop>${nextHop}</next-hop></route>
    </ipv4></static-routes></control-plane-protocol></control-plane-protocols></routing>`;
const acl = (type, ports) =>
  `<acls xmlns="${NS}:ietf-access-control-list"><acl><name>a</name><type>${type}</type><aces><ace>
    <name>1</name><matches><ipv4><ttl>1</ttl></ipv4><tcp><source-port>
    <lower-port>${ports[0]}</lower-port><upper-port>${ports[1]}</upper-port></source-port></tcp></matches>
    <actions><forwarding>accept</forwarding></actions></ace></aces></acl></acls>`;
const login = (method) =>
  `<system xmlns="${NS}:ietf-system"><authentication>
    <user-authentication-order>${method}</user-authentication-order></authentication></system>`;
const via = (name) => `<outgoing-interface>${name}</outgoing-interface>`;

const DOCUMENTS = [
  [interfaces() + route('static', via('e0')) + acl('ipv4-acl-type', [1, 2]) + login('local-users')],
  [interfaces(''), 'missing-choice'],
  [interfaces() + route('static', via('e1')), 'instance-required'],
  [interfaces() + route('direct', via('e0')), 'unknown-element'],
  [route('static', ''), 'missing-choice'],
  [acl('eth-acl-type', [1, 2]), 'unknown-element'],
  [acl('ipv4-acl-type', [2, 1]), 'must-violation'],
  [login('radius'), 'must-violation'],
];

test("the IETF's models get the verdicts that yanglint gives", needs('shared', 'yanglint'), () => {
  const folder = sharedPath('yang', 'ietf');
  const files = readdirSync(folder)
    .filter((name) => USED.test(name))
    .map((name) => `${folder}/${name}`);
  const schema = loadSchema({
    sources: files.flatMap((file) => readModuleSources(file)),
    searchPaths: [folder],
  });
  for (const [xml, ...expected] of DOCUMENTS) {
    const { errors } = outcomeOf(new Validator(schema).validateAll(rootOf(schema, xml)));
    assert.deepEqual(
      errors.map(({ tag, details }) => details.appTag ?? tag),
      expected,
      xml,
    );
    const cwd = temporaryFolder({ 'd.xml': xml });
    const { status, stderr } = spawnSync(
      'yanglint',
      ['-t', 'config', '-p', folder, ...files, 'd.xml'],
      { cwd },
    );
    assert.equal(status === 0, expected.length === 0, `${xml}\n${stderr}`);
  }
});
