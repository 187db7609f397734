import assert from 'node:assert/strict';
import { test } from 'node:test';
import { byHand, index, link, lsp, lsrRow, RING, row, startNetwork } from './network.js';

const east = (more) => lsp('east', 'pe1', 'pe2', { prefixes: ['203.0.113.0/24'], ...more });
const west = (more) => lsp('west', 'pe2', 'pe1', { prefixes: ['2001:db8:1::/48'], ...more });
const [SHORT, LONG] = ['pe1 p1 pe2', 'pe1 p2 p3 pe2'];

const valuesOf = (config, leaf) => config.match(new RegExp(`(?<=<${leaf}>)[^<]*`, 'g')) ?? [];

test('an LSP becomes its tunnel, hops, resource, segments and FTN rule', async (t) => {
  const network = await startNetwork(t, RING);
  const plan = { lsps: [east({ bandwidth: '100M' })] };
  assert.deepEqual(await network.changedBy(() => network.apply(plan)), ['pe1', 'p1', 'pe2']);

  const { pe1, p1, pe2 } = await network.configs();
  assert.deepEqual(valuesOf(pe1, 'mplsOutSegmentTopLabel'), valuesOf(p1, 'mplsInSegmentLabel'));
  assert.deepEqual(valuesOf(p1, 'mplsOutSegmentTopLabel'), valuesOf(pe2, 'mplsInSegmentLabel'));
  assert.deepEqual(valuesOf(pe2, 'mplsXCOutSegmentIndex'), ['AA==']);
  const octets = (...values) => Buffer.from(values).toString('base64');
  assert.deepEqual(valuesOf(pe1, 'mplsTunnelHopIpAddr'), [
    octets(10, 0, 0, 2),
    octets(10, 1, 0, 3),
  ]);
  assert.deepEqual(valuesOf(pe1, 'mplsTunnelResourceMaxRate'), ['100000']);
  assert.deepEqual(valuesOf(pe1, 'mplsFTNDestAddrMax'), [octets(203, 0, 113, 255)]);
  const state = await network.clients
    .get('pe1')
    .get({ filter: row('MPLS-TE-STD-MIB', 'mplsTunnel', {}) });
  assert.match(state.text, /<mplsTunnelName>east<.*<mplsTunnelOperStatus>up</);
});

test('a changed line changes only what it must, and a deleted one only its rows', async (t) => {
  const network = await startNetwork(t, RING);
  const changes = (...lsps) => network.changedBy(() => network.apply({ lsps }));
  const empty = await network.configs();
  await changes(west());
  const westAlone = await network.configs();
  await changes(east(), west());
  assert.deepEqual(await changes(west(), east()), []);
  assert.deepEqual(await changes(east({ via: ['p1'], avoid: ['p2'] }), west()), []);
  assert.deepEqual(await changes(east({ bandwidth: '1G' }), west()), ['pe1']);
  assert.deepEqual(await changes(east({ prefixes: ['192.0.2.0/25'] }), west()), ['pe1']);
  assert.deepEqual(await changes(east({ prefixes: ['192.0.2.0/25'], php: true }), west()), [
    'p1',
    'pe2',
  ]);
  assert.deepEqual(await network.changedBy(() => network.apply({ vrfs: [] })), []);
  await changes(west());
  assert.deepEqual(await network.configs(), westAlone);
  await changes();
  assert.deepEqual(await network.configs(), empty);
});

test('FTN rules are applied with the longest prefix first', async (t) => {
  const network = await startNetwork(t, RING);
  const wide = east({ prefixes: ['0.0.0.0/0', '10.0.0.0/8'] });
  await network.apply({ lsps: [wide] });
  await network.apply({ lsps: [wide, lsp('near', 'pe1', 'p1', { prefixes: ['10.1.0.0/16'] })] });
  const config = await network.configOf('pe1');
  assert.deepEqual(valuesOf(config, 'mplsFTNMapPrevIndex'), ['0', '2', '3']);
  assert.deepEqual(valuesOf(config, 'mplsFTNMapCurrIndex'), ['3', '1', '2']);
});

test('a path takes the bandwidth that is left, and stays while it fits', async (t) => {
  const network = await startNetwork(t, RING);
  const pathsAfter = async (...lsps) => (await network.apply({ lsps }), network.paths({ lsps }));
  const [a, b] = ['a', 'b'].map((name) => (bandwidth) => lsp(name, 'pe1', 'pe2', { bandwidth }));
  assert.deepEqual(await pathsAfter(a('400M'), b('600M')), { a: SHORT, b: SHORT });
  assert.deepEqual(await pathsAfter(a('401M'), b('600M')), { a: LONG, b: SHORT });
  assert.deepEqual(await pathsAfter(a('1M')), { a: LONG });
  const { links } = await network.trace();
  assert.deepEqual(links[2], {
    ends: ['pe1:2', 'p2:1'],
    metric: 10,
    bandwidth: 1e10,
    reserved: [1e6, 0],
  });
});

test('two owners share a network without touching each other', async (t) => {
  const network = await startNetwork(t, RING);
  await network.edit('p1', byHand(1, { from: 16, push: 99, out: 7 }));
  const narrow = { p1: { labels: [16, 17] }, p2: { labels: [16, 17] } };
  const theirs = { owner: 'a-very-long-owner', devices: narrow, lsps: [east({ bandwidth: '1G' })] };
  await network.apply(theirs);
  const before = await network.configs();
  assert.deepEqual(valuesOf(before.p1, 'mplsInSegmentLabel'), ['16', '17']);

  const ours = { lsps: [east({ bandwidth: '1k', prefixes: ['192.0.2.0/24'] })] };
  await network.apply(ours);
  const { services } = await network.trace(ours);
  assert.deepEqual(
    services.filter(({ unused }) => !unused).map(({ hops }) => hops.length),
    [3, 4],
  );
  const full = await network.tryApply({ devices: narrow, lsps: [east()], owner: 'third' });
  assert.match(full.reason, /p1 has no free label from 16 to 17/);
  await network.apply({ lsps: [] });
  assert.deepEqual(await network.configs(), before);

  await network.apply(ours);
  await network.apply({ ...theirs, lsps: [] });
  assert.deepEqual(await network.paths(ours), { east: LONG });
});

test('when there is no path, the constraint that stops it is named', async (t) => {
  const network = await startNetwork(t, RING);
  const stub = [link('pe1:1-p1:1'), link('p1:2-pe2:1'), link('p1:3-p2:1')];
  const cases = [
    [{ links: RING.links.slice(0, 1) }, {}, /no links join them/],
    [{}, { avoid: ['p1', 'p3'] }, /avoid \[p1, p3\] rules out every path/],
    [{ links: stub }, { via: ['p2'] }, /via \[p2\] without passing a device twice/],
    [{}, { via: ['p2'], avoid: ['p3'] }, /via \[p2\] and avoid \[p3\] together/],
    [{}, { bandwidth: '20G' }, /bandwidth of 20G free; on the shortest, pe1:1 to p1:1 has 1G left/],
  ];
  const changed = await network.changedBy(async () => {
    for (const [plan, constraints, message] of cases) {
      const lsps = [lsp('fine', 'pe1', 'p1'), east(constraints)];
      const { status, reason } = await network.tryApply({ ...plan, lsps });
      assert.equal(status, 'aborted');
      assert.match(reason, /LSP east has no path from pe1 to pe2/);
      assert.match(reason, message);
    }
  });
  assert.deepEqual(changed, []);
});

test('rows changed or deleted behind its back are put right, with the same labels', async (t) => {
  const network = await startNetwork(t, RING);
  const plan = { lsps: [east()] };
  await network.apply(plan);
  const right = await network.configs();
  const Index = index('lockstep:east:1');
  const keys = { Index, InSegmentIndex: Index, OutSegmentIndex: Index };
  const whole = ['mplsInSegment', 'mplsOutSegment'].map((it) => lsrRow(it, { Index }, 'delete'));
  for (const edits of [
    [lsrRow('mplsOutSegment', { Index, TopLabel: 3999 })],
    [lsrRow('mplsXC', keys, 'delete')],
    [lsrRow('mplsXC', keys, 'delete'), ...whole],
  ]) {
    await network.edit('p1', edits);
    assert.equal((await network.trace(plan)).ok, false);
    await network.apply(plan);
    assert.deepEqual(await network.configs(), right);
  }
  await network.edit('p1', lsrRow('mplsXC', { ...keys, AdminStatus: 'down' }));
  await network.apply(plan);
  assert.deepEqual(await network.paths(plan), { east: SHORT });
});

test('names that are long, or look like markup, stay apart and stay text', async (t) => {
  const network = await startNetwork(t, RING);
  const names = ['frankfurt-amsterdam-1', 'frankfurt-amsterdam-2', '<é> & "x"', 'a:1'];
  const plan = { lsps: names.map((name) => lsp(name, 'pe1', 'pe2')) };
  await network.apply(plan);
  assert.deepEqual(Object.keys(await network.paths(plan)), names);
  assert.deepEqual(await network.changedBy(() => network.apply(plan)), []);
});
