// A folder of src/ may import from the layers before its own, but not from its neighbours or from later ones.
const LAYERS = [
  ['kernels'],
  ['traffic'],
  ['contract'],
  ['machines'],
  ['families'],
  ['protocol'],
  ['link'],
  ['controller', 'emulator', 'config', 'telemetry'],
  ['dashboard', 'hil'],
  ['capture'],
  ['app'],
  ['cli'],
];

// The only families that import another. Each is listed after those that it is built on, so none can go both ways.
const BUILT_ON = {
  buffer: ['circuit'], // line cards feed circuits
  multistage: ['crossbar'], // a Clos network's middle stage is a slot table, and its arbiter runs on the crossbar
  tree: ['multistage', 'crossbar'], // its routers and its arbiter register there
  'delay-line': ['multistage'], // an interchange is a routed fabric in time
};

const builders = Object.keys(BUILT_ON);
const familyRules = Object.entries(BUILT_ON).map(([family, bases], index) => ({
  name: 'families-stand-apart',
  from: { path: `^src/families/${family}/` },
  to: {
    path: '^src/families/',
    pathNot: `^src/families/(${[family, ...bases.filter((base) => builders.indexOf(base) < index)].join('|')})/`,
  },
}));

const layerRules = LAYERS.flatMap((layer, index) =>
  layer.map((folder) => ({
    name: `layer-${folder}`,
    from: { path: `^src/${folder}/` },
    to: { path: '^src/', pathNot: `^src/(${[folder, ...LAYERS.slice(0, index).flat()].join('|')})/` },
  })),
);

const rules = [
  ...layerRules,
  ...familyRules,
  {
    name: 'families-stand-apart',
    from: { path: '^src/families/([^/]+)/', pathNot: `^src/families/(${builders.join('|')})/` },
    to: { path: '^src/families/', pathNot: '^src/families/$1/' },
  },
  {
    name: 'families-only-through-their-list',
    from: { path: '^src/(protocol|link|controller|emulator|config|telemetry|dashboard|capture|hil|app)/' },
    to: { path: '^src/families/', pathNot: '^src/families/index\\.ts$' },
  },
  { name: 'no-cycles', from: {}, to: { circular: true } },
  {
    name: 'pure-layers-do-no-io',
    from: { path: '^src/(kernels|contract|machines|families)/' },
    to: { path: '^(node:|fs$|net$|os$|child_process$|worker_threads$|perf_hooks$)', reachable: true },
  },
  {
    name: 'traffic-does-io-only-to-open-a-file',
    from: { path: '^src/traffic/', pathNot: '^src/traffic/(source|text-file)\\.ts$' },
    to: { dependencyTypes: ['core'] },
  },
  {
    name: 'checkers-share-no-code',
    from: { path: '^src/(kernels|families/[^/]+)/checker' },
    to: { dependencyTypesNot: ['type-only'], pathNot: '^src/$1/checker' },
  },
];

module.exports = {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.test\\.ts$|/testing/|/generated/' },
    tsPreCompilationDeps: true,
  },
};
