// Imports point one way, down this list. Folders in one row may not import each other.
const layers = [
  ['desktop', 'cli'],
  ['workflows'],
  ['project', 'sources', 'jobs'],
  ['calibrations', 'formats'],
  ['vision'],
  ['robot', 'numerics'],
];

const layerRules = layers.flatMap((row, depth) =>
  row.map((folder) => {
    const allowed = [folder, ...layers.slice(depth + 1).flat()];
    return {
      name: `layer-${folder}`,
      comment: `${folder} may import only ${allowed.join(', ')} and shared`,
      from: { path: `^src/main/${folder}/` },
      to: { path: '^src/', pathNot: ['^src/shared/', `^src/main/(${allowed.join('|')})/`] },
    };
  }),
);

const rules = [
  ...layerRules,
  {
    name: 'shared-only',
    comment: 'The renderer, the preload and shared import no source but their own and shared',
    from: { path: '^src/(renderer|preload|shared)/' },
    to: { path: '^src/', pathNot: '^src/(shared|$1)/' },
  },
  {
    name: 'no-node',
    comment: 'The renderer, shared and the solvers use no Node module',
    from: { path: '^src/(renderer|shared|main/calibrations)/' },
    to: { dependencyTypes: ['core'] },
  },
  {
    name: 'electron-in-desktop',
    comment: 'Only the entry, desktop and the preload import electron',
    from: { path: '^src/', pathNot: '^src/(main/desktop/|main/index\\.ts|preload/)' },
    to: { path: '(^|node_modules/)electron(/|$)' },
  },
  {
    name: 'no-cycles',
    from: { path: '^src/' },
    to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
  },
];

module.exports = {
  forbidden: rules.map((rule) => ({ severity: 'error', ...rule })),
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
