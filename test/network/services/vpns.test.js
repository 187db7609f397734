import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lsp, RING, startNetwork } from './network.js';

const lsps = [lsp('east', 'pe1', 'pe2'), lsp('west', 'pe2', 'pe1', { php: true })];
const acme = { name: 'acme', id: 100, ends: ['pe1:8', 'pe2:8'] };
const vrf = (name, port, more) => {
  const rd = `65000:${port}`;
  return { name, rd, targets: [rd], interfaces: [`pe1:${port}`, `pe2:${port}`], ...more };
};
const host = (at, address) => ({ name: at, at, address });

/** Each way of the services of one kind, as `NAME PREFIX FROM>DEVICE:INTERFACE`. */
async function exits(network, plan, wanted) {
  const { ok, services } = await network.trace(plan);
  assert.ok(ok, JSON.stringify(services.filter(({ problem }) => problem)));
  return services
    .filter(({ kind }) => kind === wanted)
    .map(({ name, from, prefixes, hops }) => {
      const { device, outInterface } = hops.at(-1);
      return [name, ...prefixes, `${from}>${device}:${outInterface}`].join(' ');
    });
}

test('a pseudowire rides an LSP each way, under its own label', async (t) => {
  const network = await startNetwork(t, RING);
  const plan = { lsps, pseudowires: [acme] };
  await network.apply(plan);
  assert.deepEqual(await exits(network, plan, 'pseudowire'), ['acme pe1>pe2:8', 'acme pe2>pe1:8']);
  const { services } = await network.trace(plan, { service: 'acme' });
  const depths = services.map(({ hops }) => hops.map(({ outLabels }) => outLabels.length));
  assert.deepEqual(depths, [
    [2, 2, 0],
    [2, 1, 0],
  ]);
  const another = { ...plan, lsps: [lsp('first', 'pe1', 'pe2', { via: ['p2'] }), ...lsps] };
  await network.apply(another);
  assert.deepEqual((await network.trace(another, { service: 'acme' })).services, services);
});

test('a VRF routes to the hosts of its other sites, and two with the same addresses stay apart', async (t) => {
  const network = await startNetwork(t, RING);
  const empty = await network.configs();
  const hosts = [6, 7].flatMap((n) => [
    host(`pe1:${n}`, '10.1.0.2/24'),
    host(`pe2:${n}`, '10.2.0.2/24'),
  ]);
  const plan = { lsps, hosts, vrfs: [vrf('red', 6), vrf('blue', 7)] };
  await network.apply(plan);
  assert.deepEqual((await exits(network, plan, 'vrf')).sort(), [
    'blue 10.1.0.0/24 pe2>pe1:7',
    'blue 10.2.0.0/24 pe1>pe2:7',
    'red 10.1.0.0/24 pe2>pe1:6',
    'red 10.2.0.0/24 pe1>pe2:6',
  ]);
  const rd = Buffer.from('65000:7').toString('base64');
  assert.match(
    await network.configOf('pe2'),
    new RegExp(`<mplsL3VpnVrfRD>${rd}<.*<mplsL3VpnVrfRT>${rd}<`),
  );
  assert.deepEqual(await network.changedBy(() => network.apply(plan)), []);
  await network.apply({ lsps: [], vrfs: [] });
  assert.deepEqual(await network.configs(), empty);
});

test('a site offers the prefixes listed, host routes for a shared subnet, or else its router id', async (t) => {
  const network = await startNetwork(t, RING);
  const interfaces = [{ at: 'pe1:5', prefixes: ['0.0.0.0/0'] }, 'pe2:5'];
  const hosts = [host('pe1:6', '10.1.0.1/24'), host('pe2:6', '10.1.0.2/24')];
  const plan = { lsps, hosts, vrfs: [vrf('hub', 5, { interfaces }), vrf('lan', 6)] };
  await network.apply(plan);
  assert.deepEqual((await exits(network, plan, 'vrf')).sort(), [
    'hub 0.0.0.0/0 pe2>pe1:5',
    'hub 10.0.0.5/32 pe1>pe2:5',
    'lan 10.1.0.1/32 pe2>pe1:6',
    'lan 10.1.0.2/32 pe1>pe2:6',
  ]);
});

test('a missing LSP is a plain error', async (t) => {
  const network = await startNetwork(t, RING);
  const oneWay = lsps.slice(0, 1);
  const wire = await network.tryApply({ lsps: oneWay, pseudowires: [acme] });
  assert.equal(wire.reason, 'pseudowire acme needs an LSP from pe2 to pe1; add one under lsps');
  const site = await network.tryApply({ lsps: oneWay, vrfs: [vrf('blue', 7)] });
  assert.equal(site.reason, 'VRF blue needs an LSP from pe2 to pe1; add one under lsps');
});

test("services may ride another plan's LSPs, which can then move but not go", async (t) => {
  const network = await startNetwork(t, RING);
  await network.apply({ lsps });
  const vpns = { owner: 'vpns', pseudowires: [acme], vrfs: [vrf('blue', 7)] };
  await network.apply(vpns);
  await network.apply({ lsps: lsps.map((one) => ({ ...one, avoid: ['p1'] })) });
  const { ok, services } = await network.trace(vpns);
  assert.ok(ok);
  assert.deepEqual(
    services.map(({ hops }) => hops.length),
    [4, 4, 4, 4, 4, 4],
  );
  assert.deepEqual(await network.changedBy(() => network.apply(vpns)), []);

  const reasonFor = async (plan) => (await network.tryApply(plan)).reason;
  assert.match(await reasonFor({ lsps: [] }), /pseudowire acme on pe1 rides LSP east/);
  assert.match(
    await reasonFor({ lsps, vrfs: [vrf('red', 8)] }),
    /interface 8 belongs to pseudowire acme/,
  );
  assert.match(
    await reasonFor({ lsps, vrfs: [vrf('blue', 6)] }),
    /VRF of that name which is not this plan's/,
  );
});
