import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { apply, trace } from '../../dist/index.js';
import { startLab } from '../../dist/lab/start-lab.js';
import { eventually } from '../support/eventually.js';
import { labelsIn, LabNodes, needsForwarding } from '../support/forwarding.js';
import { freePort } from '../support/free-port.js';
import { seeded } from '../support/seeded.js';
import { connectTo, PASSWORD } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const ROUTERS = [1, 2, 3, 4, 5];
const CABLES = [
  [1, 2],
  [2, 3],
  [3, 4],
  [4, 5],
  [5, 1],
  [1, 3],
  [2, 5],
  [1, 2],
];
const HOST_PORT = 'eth20';
const PAIRS = ROUTERS.flatMap((from) =>
  ROUTERS.filter((to) => to !== from).map((to) => [from, to]),
);
const LSR = 'MPLS-LSR-STD-MIB';
const inLsr = (xml) => `<${LSR} xmlns="urn:ietf:params:xml:ns:yang:smiv2:${LSR}">${xml}</${LSR}>`;

const lspOver = ([from, to]) =>
  fc
    .record({
      php: fc.boolean(),
      via: fc.subarray(
        ROUTERS.filter((at) => at !== from && at !== to),
        { maxLength: 1 },
      ),
    })
    .map(({ php, via }) => ({
      ...{ name: `r${from}-r${to}`, from: `r${from}`, to: `r${to}`, php },
      via: via.map((at) => `r${at}`),
      prefixes: [`172.16.${to}.0/24`],
    }));

const anyCase = fc.record({
  metrics: fc.array(fc.integer({ min: 1, max: 20 }), {
    minLength: CABLES.length,
    maxLength: CABLES.length,
  }),
  lsps: fc
    .subarray(PAIRS, { minLength: 6, maxLength: 10 })
    .chain((pairs) => fc.tuple(...pairs.map(lspOver))),
  faults: fc.array(fc.tuple(fc.constantFrom(...ROUTERS), fc.nat(), fc.boolean()), {
    minLength: 1,
    maxLength: 3,
  }),
});

/** Takes one cross-connect down, or gives one out-segment a label that nobody expects. */
async function spoil(device, pick, isLabel) {
  const client = await connectTo(device);
  const { text } = await client.getConfig({ filter: inLsr('') });
  const [stem, keys, change] = isLabel
    ? [
        'mplsOutSegment',
        /(?<=Entry>)<mplsOutSegmentIndex>.*?Index>/g,
        '<mplsOutSegmentTopLabel>99</mplsOutSegmentTopLabel>',
      ]
    : [
        'mplsXC',
        /<mplsXCIndex>.*?<\/mplsXCOutSegmentIndex>/g,
        '<mplsXCAdminStatus>down</mplsXCAdminStatus>',
      ];
  const rows = text.match(keys) ?? [];
  const entry = `<${stem}Entry>${rows[pick % rows.length]}${change}</${stem}Entry>`;
  if (rows.length > 0) await client.editConfig(inLsr(`<${stem}Table>${entry}</${stem}Table>`));
  await client.close();
}

/** Where trace says that a packet leaves a router, as `ROUTER PORT LABELS`. */
function expectedExits({ hops, problem }) {
  const onLinks = hops.filter(
    ({ outInterface, operation }) => outInterface && operation !== 'drop',
  );
  const exits = onLinks.map(
    ({ device, outInterface, outLabels }) => `${device} eth${outInterface} ${outLabels}`,
  );
  return [...exits, ...(problem ? [] : [`${hops.at(-1).device} ${HOST_PORT} `])].sort();
}

test(
  'on random plans, whole or broken, packets go where trace says',
  needsForwarding(),
  async (t) => {
    const [port, data] = [await freePort(ROUTERS.length), temporaryFolder()];
    const base = {
      devices: ROUTERS.map((at) => ({
        name: `r${at}`,
        host: '127.0.0.1',
        port: port + at - 1,
        routerId: `10.0.0.${at}`,
        password: PASSWORD,
      })),
      links: CABLES.map((ends, at) => ({ ends: ends.map((router) => `r${router}:${at + 1}`) })),
      hosts: ROUTERS.map((at) => ({
        name: `h${at}`,
        at: `r${at}:20`,
        address: `172.16.${at}.2/24`,
      })),
    };
    const server = await startLab(base, { forward: true, settings: { data, memory: true } });
    t.after(() => server.close());
    const devices = base.devices.map((device) => ({ ...device, hostKey: server.hostKey }));
    const lab = new LabNodes(data);
    const taps = devices.map(({ name }) => [
      name,
      lab.spawn(name, 'tcpdump', '-ntl', '--immediate-mode', '-Qout', '-iany'),
    ]);
    await eventually(() => taps.every(([, tap]) => tap.text.includes('listening on')));

    // Each packet is known by its size.
    let size = 100;
    async function exitsOf({ from, to }) {
      const mark = `length ${++size + 8}`;
      await lab.run(
        `h${from.slice(1)}`,
        'ping',
        '-c1',
        '-W0.1',
        `-s${size}`,
        `172.16.${to.slice(1)}.2`,
      );
      const isOurs = (line) => line.includes('echo request') && line.endsWith(mark);
      return taps
        .flatMap(([name, { text }]) =>
          text
            .split('\n')
            .filter(isOurs)
            .map((line) => `${name} ${line.split(' ')[0]} ${labelsIn(line)}`),
        )
        .sort();
    }

    const seen = { whole: 0, broken: 0 };
    const property = fc.asyncProperty(anyCase, async ({ metrics, lsps, faults }) => {
      const plan = {
        ...base,
        devices,
        lsps,
        links: base.links.map((link, at) => ({ ...link, metric: metrics[at] })),
      };
      const { status, reason } = await apply(plan, { data: temporaryFolder() });
      fc.pre(!/has no path/.test(reason ?? ''));
      assert.equal(status, 'committed', reason);
      for (const [router, ...fault] of faults) await spoil(devices[router - 1], ...fault);
      const { services } = await trace(plan);
      for (const lsp of lsps) {
        const traced = services.find(({ name }) => name === lsp.name);
        seen[traced.problem ? 'broken' : 'whole']++;
        await eventually(
          async () => (
            assert.deepEqual(await exitsOf(lsp), expectedExits(traced), JSON.stringify(traced)),
            true
          ),
        );
      }
    });
    await fc.assert(property, { ...seeded(6), endOnFailure: true });
    assert.ok(seen.whole >= 20 && seen.broken >= 5, JSON.stringify(seen));
  },
);
