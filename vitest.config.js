import { defineConfig } from 'vitest/config';

/** They replace a module or measure their process, so each needs a process of its own. */
const ISOLATED = ['test/spark/connect/*.test.js', 'test/input/formats/parquet/damage.test.js'];

const core = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // The workers fill the cores already.
  execArgv: ['--single-threaded-gc', '--min-semi-space-size=32'],
  // Node reads these at every start, which takes as long as a small run, and these tests reach no network.
  env: { NODE_EXTRA_CA_CERTS: '' },
};

const projects = [
  {
    ...core,
    name: 'core',
    include: ['test/**/*.test.js'],
    exclude: ['test/package', 'test/spark/cluster', ...ISOLATED],
    isolate: false,
  },
  { ...core, name: 'isolated', include: ISOLATED },
  { name: 'package', include: ['test/package/*.test.js'], testTimeout: 600_000, hookTimeout: 300_000 },
  {
    name: 'spark',
    include: ['test/spark/cluster/*.test.js'],
    globalSetup: 'test/spark/cluster/install.js',
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 300_000,
  },
];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    tags: [
      {
        name: 'slow',
        description: 'long simulations, mutation runs, huge or real files, whole scripts, GDAL and the browser',
      },
    ],
    projects: projects.map((project) => ({ test: { ...project, setupFiles: 'test/support/clean-up.js' } })),
  },
});
