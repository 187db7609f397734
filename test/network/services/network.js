// Lab devices for the tests of services, and plans on them.
import assert from 'node:assert/strict';
import { nameOf } from '../../../dist/network/plan/plan.js';
import { servicePlanner } from '../../../dist/network/services/service-planner.js';
import { trace } from '../../../dist/network/services/trace/trace.js';
import { PASSWORD, startDevice } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { apply } from '../../../dist/index.js';

/** `a:1-b:2`, with more of the link's keys after it. */
export const link = (ends, more) => ({ ends: ends.split('-'), ...more });

export const lsp = (name, from, to, more) => ({ name, from, to, ...more });

/** pe1 and pe2, joined by p1, and at a higher metric by p2 and p3. */
export const RING = {
  names: ['pe1', 'p1', 'p2', 'p3', 'pe2'],
  links: [
    link('pe1:1-p1:1', { bandwidth: '1G' }),
    link('p1:2-pe2:1', { subnet: '10.1.0.2/31' }),
    link('pe1:2-p2:1', { bandwidth: '10G' }),
    link('p2:2-p3:1', { subnet: '2001:db8::/64' }),
    link('p3:2-pe2:2'),
  ],
};

export const mib = (module, content) =>
  `<${module} xmlns="urn:ietf:params:xml:ns:yang:smiv2:${module}">${content}</${module}>`;

/** One row of the table `stem`. Its columns are named without the stem. */
export function row(module, stem, columns, operation) {
  const leaves = Object.entries(columns).map(
    ([name, it]) => `<${stem}${name}>${it}</${stem}${name}>`,
  );
  const attribute = operation
    ? ` xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" nc:operation="${operation}"`
    : '';
  const entry = `<${stem}Entry${attribute}>${leaves.join('')}</${stem}Entry>`;
  return mib(module, `<${stem}Table>${entry}</${stem}Table>`);
}

export const lsrRow = (...args) => row('MPLS-LSR-STD-MIB', ...args);

export const index = (text) => Buffer.from(text).toString('base64');

/** The edits for one cross-connect, as an engineer would write it by hand. */
export function byHand(number, { from, on = 0, push, out }) {
  const Index = Buffer.from([number]).toString('base64');
  const [InSegmentIndex, OutSegmentIndex] = [from, out].map((part) => (part ? Index : 'AA=='));
  return [
    from && lsrRow('mplsInSegment', { Index, Interface: on, Label: from }),
    out && lsrRow('mplsOutSegment', { Index, Interface: out, TopLabel: push }),
    lsrRow('mplsXC', { Index, InSegmentIndex, OutSegmentIndex }),
  ].filter(Boolean);
}

/** `groups` are `{ names, ...serverOptions }`, one for each kind of device. */
export async function startNetwork(t, { names, links, ...options }, ...groups) {
  const [devices, served, clients] = [[], new Map(), new Map()];
  for (const { names: own, ...models } of [{ names, ...options }, ...groups]) {
    const server = await startDevice(t, { ...models, devices: own.map((name) => ({ name })) });
    for (const device of server.devices) {
      const { name, host, port } = device;
      const routerId = `10.0.0.${devices.length + 1}`;
      devices.push({ name, host, port, routerId, password: PASSWORD, hostKey: server.hostKey });
      served.set(name, device);
      clients.set(name, await device.connect());
    }
  }
  const configOf = async (name) =>
    (await clients.get(name).getConfig()).text.replace(/^.*?<data/s, '');
  const network = {
    served,
    clients,
    configOf,
    /** `services` are keys of the plan; its `devices` has more keys for devices, by name. */
    plan: ({ devices: more = {}, ...services } = {}) => ({
      devices: devices.map((device) => ({ ...device, ...more[device.name] })),
      links,
      ...services,
    }),
    /** Always from an empty data folder. */
    tryApply: (services, options) =>
      apply(network.plan(services), { data: temporaryFolder(), ...options }),
    async apply(services, options) {
      const result = await network.tryApply(services, options);
      assert.equal(result.status, 'committed', JSON.stringify(result));
      return result;
    },
    trace: (services, options) => trace(network.plan(services), options),
    /** The devices that each service passes, by its name. It fails if any service is broken. */
    async paths(services) {
      const traced = await network.trace(services);
      assert.ok(traced.ok, JSON.stringify(traced.services.filter(({ problem }) => problem)));
      const lsps = traced.services.filter(({ kind, unused }) => kind === 'lsp' && !unused);
      return Object.fromEntries(
        lsps.map(({ name, hops }) => [name, hops.map(({ device }) => device).join(' ')]),
      );
    },
    async edit(name, ...edits) {
      const client = clients.get(name);
      await client.transaction(async () => {
        for (const edit of edits.flat()) await client.editConfig(edit);
      });
    },
    async configs() {
      const pairs = devices.map(async ({ name }) => [name, await configOf(name)]);
      return Object.fromEntries(await Promise.all(pairs));
    },
    /** The names of the devices whose configuration `act` changes. */
    async changedBy(act) {
      const before = await network.configs();
      await act();
      const after = await network.configs();
      return Object.keys(after).filter((name) => after[name] !== before[name]);
    },
    /** The stages that `apply` would commit, for a test to commit only some of them. */
    async stages(services) {
      const plan = network.plan(services);
      const views = plan.devices.map((device) => {
        const client = clients.get(nameOf(device));
        const read = async (filter) => (await client.getConfig({ filter })).data;
        return { name: nameOf(device), device, client, read, readUnedited: read };
      });
      return (await servicePlanner(plan)(views)).stages;
    },
  };
  return network;
}
