// A part may import only those after it.
const parts = [
  'cli',
  'lab',
  'server',
  'network',
  'protocols',
  'plugins',
  'device',
  'storage',
  'codec',
  'data',
  'models',
  'base',
];

// Each of these has one way in, its index.ts. Only `import()` may go past it, to load one file late.
const enclosed = [
  ...parts.filter((part) => !['cli', 'models', 'protocols', 'device'].includes(part)),
  ...['yang', 'mib'].map((part) => `models/${part}`),
  ...['transport', 'netconf', 'restconf', 'snmp'].map((part) => `protocols/${part}`),
];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const oneWayIn = (part, ways = 'index') =>
  forbid(
    `one-way-into-${part}`,
    { pathNot: `^src/(${part}/|index\\.ts$)` },
    { path: `^src/${part}/`, pathNot: `^src/${part}/(${ways})\\.ts$`, dynamic: false },
  );

module.exports = {
  forbidden: [
    forbid('no-circles', {}, { circular: true }),
    forbid(
      'every-folder-is-a-part',
      {},
      { path: '^src/[^/]+/', pathNot: `^src/(${parts.join('|')})/` },
    ),
    ...parts.map((part, depth) =>
      forbid(
        `${part}-imports-point-down`,
        { path: `^src/${part}/` },
        { path: `^src/(${['index\\.ts', ...parts.slice(0, depth)].join('|')})(/|$)` },
      ),
    ),
    ...enclosed.map((part) => oneWayIn(part)),
    // A device has one for each kind of user: protocols, the server and plug-ins.
    oneWayIn('device', 'index|hosting|plugin/api'),
    forbid(
      'no-protocol-imports-another',
      { path: '^src/protocols/([^/]+)/' },
      { path: '^src/protocols/', pathNot: '^src/protocols/($1|transport)/' },
    ),
    forbid(
      'protocols-use-only-the-device-interface',
      { path: '^src/protocols/' },
      { path: '^src/(device|storage|plugins)/', pathNot: '^src/device/index\\.ts$' },
    ),
    forbid(
      'network-reaches-devices-only-over-the-wire',
      { path: '^src/network/' },
      { path: '^src/(device|plugins)/' },
    ),
    forbid(
      'built-in-plug-ins-use-only-the-plug-in-api',
      { path: '^src/plugins/([^/]+)/' },
      // The switch follows the tables that the MPLS plug-in names.
      {
        path: '^src/',
        pathNot: '^src/(plugins/$1/|(device/plugin/api|plugins/mpls/(tables|pointers))\\.ts$)',
      },
    ),
  ],
  options: { tsPreCompilationDeps: true, exclude: 'node_modules' },
};
