// The examples of docs/mpls.md, and the row conventions, through a real server.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { needs, repoPath, sharedPath } from '../../support/needs.js';
import { startDevice } from '../../support/server.js';

const example = (name) => readFileSync(repoPath('examples', 'mpls', `${name}.xml`), 'utf8');
const valuesIn = ({ text }, leaf) =>
  Array.from(text.matchAll(`<${leaf}>([^<]*)`), ([, value]) => value);
const lsr = (content) =>
  `<MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB">${content}</MPLS-LSR-STD-MIB>`;
const inSegment = (index, content) =>
  lsr(
    `<mplsInSegmentTable><mplsInSegmentEntry><mplsInSegmentIndex>${index}</mplsInSegmentIndex>${content}</mplsInSegmentEntry></mplsInSegmentTable>`,
  );
const rowStatus = (index, status) =>
  inSegment(index, `<mplsInSegmentRowStatus>${status}</mplsInSegmentRowStatus>`);

async function clientWith(t, config, options) {
  const client = await (await startDevice(t, options)).connect();
  t.after(() => client.close());
  await client.transaction(() => client.editConfig(config));
  return client;
}

async function shows(client, expected) {
  const reply = await client.get();
  for (const [leaf, values] of Object.entries(expected))
    assert.deepEqual(valuesIn(reply, leaf), values, leaf);
}

test('the static LSP is up, and its label cannot be used again', async (t) => {
  const client = await clientWith(t, example('static-lsp'));
  await shows(client, {
    mplsXCOperStatus: ['up'],
    mplsInSegmentXCIndex: ['Cg=='],
    mplsInSegmentMapLabel: ['3001'],
  });
  await client.startTransaction();
  await client.editConfig(inSegment('Cw==', '<mplsInSegmentLabel>3001</mplsInSegmentLabel>'));
  await assert.rejects(client.prepareTransaction(), ({ errors: [error] }) => {
    assert.match(error.path, /mplsInSegmentIndex=.Cw==.\]$/);
    assert.ok(
      readFileSync(repoPath('docs', 'mpls.md'), 'utf8').includes(error.message),
      error.message,
    );
    return true;
  });
});

test('the TE tunnel is up', async (t) => {
  await shows(await clientWith(t, example('te-tunnel')), {
    mplsTunnelOperStatus: ['up'],
    mplsTunnelActive: ['1'],
  });
});

test('the LDP entity is enabled, and a state file gives it a session', async (t) => {
  const state = [repoPath('examples', 'mpls', 'ldp-session.state.xml')];
  const client = await clientWith(t, example('ldp-entity'), { state });
  await shows(client, {
    mplsLdpEntityOperStatus: ['enabled'],
    mplsLdpEntityIndexNext: ['2'],
    mplsLdpSessionState: ['operational'],
  });
});

test('lsp.xml commits on an empty device with every rule on', needs('shared'), async (t) => {
  const client = await clientWith(t, readFileSync(sharedPath('cases', 'lsp.xml'), 'utf8'));
  await shows(client, { mplsXCOperStatus: ['up', 'up'], mplsTunnelOperStatus: ['up'] });
});

test('RowStatus creates, suspends and destroys a row that is not in use', async (t) => {
  const client = await clientWith(t, example('static-lsp'));
  await client.editConfig(rowStatus('Cg==', 'createAndWait'));
  await client.editConfig(rowStatus('Cw==', 'createAndGo'));
  await shows(client, {
    mplsInSegmentRowStatus: ['notInService', 'active'],
    mplsXCOperStatus: ['down'],
  });
  await assert.rejects(client.editConfig(rowStatus('Cw==', 'notReady')), /notReady/);
  await assert.rejects(client.editConfig(rowStatus('Cg==', 'destroy')), /cannot be deleted/);
  await client.editConfig(rowStatus('Cw==', 'destroy'));
  await shows(client, { mplsInSegmentIndex: ['Cg=='] });
});

test('a volatile row stays out of startup, which must still be valid', async (t) => {
  const client = await clientWith(t, example('static-lsp'));
  const volatile = (index) =>
    inSegment(index, '<mplsInSegmentStorageType>volatile</mplsInSegmentStorageType>');
  await client.editConfig(volatile('Cw=='));
  await client.copyConfig('running', 'startup');
  await client.editConfig(volatile('Cg=='));
  await assert.rejects(client.copyConfig('running', 'startup'), /in-segment 10/);
  assert.deepEqual(valuesIn(await client.getConfig({ source: 'startup' }), 'mplsInSegmentIndex'), [
    'Cg==',
  ]);
});

test(
  "the rules hold on a router's own modules, made writable by the shipped deviations",
  needs('shared'),
  async (t) => {
    const yang = [sharedPath('yang', 'cisco-smiv2')];
    const client = await clientWith(t, example('te-tunnel'), { yang });
    await assert.rejects(
      client.editConfig(inSegment('Cw==', '<mplsInSegmentLabel>5</mplsInSegmentLabel>')),
      /label 5 is reserved/,
    );
    // These modules do not mark each read-only leaf as state, so it is not derived.
    await shows(client, { mplsTunnelIndex: ['20'], mplsTunnelOperStatus: [] });
  },
);
