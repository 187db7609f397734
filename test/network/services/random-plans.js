// Random networks, and sequences of plans for them, for fast-check.
import fc from 'fast-check';

export const NAMES = ['r1', 'r2', 'r3', 'r4', 'r5', 'r6'];

const some = (minLength, maxLength) => fc.shuffledSubarray(NAMES, { minLength, maxLength });
const few = (item, maxLength) => fc.array(item, { maxLength, size: 'max' });
const sometimes = (item) => fc.oneof(fc.constant(undefined), item);

const cable = fc.record({
  metric: fc.integer({ min: 1, max: 20 }),
  bandwidth: fc.constantFrom(undefined, '300M', '1G'),
  isNumbered: fc.boolean(),
});

/** A ring with chords, so that most constraints leave a path. Some links are parallel. */
const links = fc
  .tuple(some(6, 6), few(some(2, 2), 4), fc.array(cable, { minLength: 10, maxLength: 10 }))
  .map(([ring, chords, cables]) =>
    [...ring.map((name, at) => [name, ring.at(at - 1)]), ...chords].map((ends, at) => {
      const { isNumbered, ...rest } = cables[at];
      const subnet = isNumbered ? `10.1.${at}.0/30` : undefined;
      return { ends: ends.map((name) => `${name}:${at + 1}`), subnet, ...rest };
    }),
  );

const constraints = fc.record({
  bandwidth: fc.constantFrom(undefined, '100M', '200M'),
  php: fc.boolean(),
  via: sometimes(fc.constantFrom(...NAMES)),
  avoid: sometimes(fc.constantFrom(...NAMES)),
  prefixLength: fc.constantFrom(undefined, 16, 24),
});

function lspOf(name, [from, to], { via, avoid, prefixLength, ...rest }, number) {
  const passes = via && via !== from && via !== to ? [via] : [];
  return {
    ...{ name, from, to, ...rest, via: passes },
    avoid: avoid && ![from, to, via].includes(avoid) ? [avoid] : [],
    prefixes: prefixLength ? [`172.${16 + number}.0.0/${prefixLength}`] : [],
  };
}

/** Names come from small sets, so that one plan often changes the lines of the one before. */
function planOver(edges) {
  const pairs = edges.flatMap((from) => edges.filter((to) => to !== from).map((to) => [from, to]));
  const ends = fc.shuffledSubarray(edges, { minLength: 2, maxLength: 2 });
  return fc
    .record({
      mesh: fc.array(constraints, { minLength: pairs.length, maxLength: pairs.length }),
      extra: few(fc.tuple(some(2, 2), constraints), 3),
      wires: few(ends, 2),
      sites: few(fc.shuffledSubarray(edges, { minLength: 1 }), 2),
      hasHosts: fc.boolean(),
    })
    .map(({ mesh, extra, wires, sites, hasHosts }) => {
      const lines = [
        ...pairs.map((pair, at) => [pair.join('-'), pair, mesh[at]]),
        ...extra.map((line, at) => [`extra${at}`, ...line]),
      ];
      const vrfs = sites.map((devices, at) => {
        const interfaces = devices.map((device) => `${device}:${30 + at}`);
        return {
          name: `vrf${at}`,
          rd: `65000:${at}`,
          targets: [`1:${devices.length}`],
          interfaces,
        };
      });
      const ports = hasHosts ? vrfs.flatMap(({ interfaces }) => interfaces) : [];
      return {
        lsps: lines.map((line, number) => lspOf(...line, number)),
        pseudowires: wires.map((devices, at) => {
          return { name: `wire${at}`, id: at + 1, ends: devices.map((it) => `${it}:${20 + at}`) };
        }),
        vrfs,
        hosts: ports.map((at) => ({ name: at, at, address: `192.168.${at[1]}.2/24` })),
      };
    });
}

/** Plans with LSPs between all of two or three edge routers. Now and then a link is left out. */
export const planSequences = fc.tuple(links, some(2, 3)).chain(([all, edges]) => {
  const step = fc
    .tuple(planOver(edges), fc.nat(all.length * 3))
    .map(([plan, cut]) => ({ ...plan, links: all.filter((_, at) => at !== cut) }));
  return fc.record({
    links: fc.constant(all),
    /** How many stages of each move are committed before its run is cut short. */
    cutAfter: fc.nat(2),
    plans: fc.array(step, { minLength: 3, maxLength: 4 }),
  });
});
