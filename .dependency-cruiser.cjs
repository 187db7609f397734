// A folder may import only those after it.
const layers = [
  'cli',
  'server',
  'coordinator',
  'client',
  'snmp',
  'mpls',
  'rows',
  'netconf',
  'transport',
  'plugin',
  'datastore',
  'storage',
  'data',
  'mib',
  'yang',
  'xml',
  'text',
  'work',
];

module.exports = {
  forbidden: [
    { name: 'no-circles', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'every-folder-is-a-layer',
      severity: 'error',
      from: {},
      to: { path: '^src/[^/]+/', pathNot: `^src/(${layers.join('|')})/` },
    },
    ...layers.map((layer, depth) => ({
      name: `${layer}-imports-point-down`,
      severity: 'error',
      from: { path: `^src/${layer}/` },
      to: { path: `^src/(${['index\\.ts', ...layers.slice(0, depth)].join('|')})(/|$)` },
    })),
    {
      name: 'mpls-uses-only-the-plug-in-api',
      severity: 'error',
      from: { path: '^src/mpls/' },
      to: { path: '^src/', pathNot: '^src/(mpls/|plugin/api\\.ts$)' },
    },
  ],
  options: { tsPreCompilationDeps: true, exclude: 'node_modules' },
};
