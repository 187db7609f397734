// A plan of many LSPs over routers in a square grid.

/** The same numbers each time: a linear congruential generator. */
function seededNumbers() {
  let state = 6241;
  return (limit) => (state = (state * 48271) % 2147483647) % limit;
}

const nameOf = (index) => `r${index + 1}`;

function gridLinks(count) {
  const width = Math.ceil(Math.sqrt(count));
  return Array.from({ length: count }, (_, at) => [
    ...((at + 1) % width !== 0 && at + 1 < count
      ? [[`${nameOf(at)}:1`, `${nameOf(at + 1)}:2`]]
      : []),
    ...(at + width < count ? [[`${nameOf(at)}:3`, `${nameOf(at + width)}:4`]] : []),
  ])
    .flat()
    .map((ends) => ({ ends, bandwidth: '100G' }));
}

/** `logins` are the devices' addresses, users and host keys. */
export function gridPlan(logins, lspCount) {
  const count = logins.length;
  const below = seededNumbers();
  const lsps = Array.from({ length: lspCount }, (_, n) => {
    const from = below(count);
    const to = (from + 1 + below(count - 1)) % count;
    const prefixes = [`${20 + (n >> 16)}.${(n >> 8) & 255}.${n & 255}.0/24`];
    return { name: `lsp${n + 1}`, from: nameOf(from), to: nameOf(to), prefixes, bandwidth: '1M' };
  });
  const devices = logins.map(({ host, port, user, hostKey }, at) => {
    const routerId = `10.0.${(at + 1) >> 8}.${(at + 1) & 255}`;
    return {
      name: nameOf(at),
      host,
      port,
      user,
      hostKey,
      passwordEnv: 'LOCKSTEP_PASSWORD',
      routerId,
    };
  });
  return { devices, links: gridLinks(count), lsps };
}

/** As a person would write it, with one line for each item. */
export function asYaml(plan) {
  const lines = Object.entries(plan).flatMap(([key, items]) => [
    `${key}:`,
    ...items.map((item) => `  - ${JSON.stringify(item)}`),
  ]);
  return `${lines.join('\n')}\n`;
}
