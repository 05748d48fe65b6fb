// A folder of src/ may import from the layers before its own, but not from its neighbours or from later ones.
const LAYERS = [
  ['kernels'],
  ['traffic'],
  ['systems'],
  ['protocol', 'drawing'],
  ['link'],
  ['controller', 'emulator', 'config', 'telemetry'],
  ['dashboard', 'hil'],
  ['capture'],
  ['app'],
  ['cli'],
];

const layerRules = LAYERS.flatMap((layer, index) =>
  layer.map((folder) => ({
    name: `layer-${folder}`,
    severity: 'error',
    from: { path: `^src/${folder}/` },
    to: { path: '^src/', pathNot: `^src/(${[folder, ...LAYERS.slice(0, index).flat()].join('|')})/` },
  })),
);

module.exports = {
  forbidden: [
    ...layerRules,
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'pure-layers-do-no-io',
      severity: 'error',
      from: { path: '^src/(kernels|systems)/' },
      to: { path: '^(node:|fs$|net$|os$|child_process$|worker_threads$|perf_hooks$)', reachable: true },
    },
    {
      name: 'checkers-share-no-code',
      severity: 'error',
      from: { path: '^src/systems/[^/]+/checker' },
      to: { dependencyTypesNot: ['type-only'], pathNot: '^src/systems/[^/]+/checker' },
    },
    {
      name: 'controller-knows-no-family',
      severity: 'error',
      from: { path: '^src/controller/' },
      to: { path: '^src/systems/[^/]+/' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.test\\.ts$|/testing/|/generated/' },
    tsPreCompilationDeps: true,
  },
};
