import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'core', include: ['test/*.test.{js,ts}'], testTimeout: 120_000, hookTimeout: 120_000 } },
      { test: { name: 'package', include: ['test/package/*.test.js'], testTimeout: 600_000 } },
      {
        test: {
          name: 'spark',
          include: ['test/spark/*.test.js'],
          globalSetup: 'test/spark/install.js',
          fileParallelism: false,
          testTimeout: 600_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
