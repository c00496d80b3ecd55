import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 300_000,
    // Node runs the build as it is, so the server and Apollo share one copy of graphql.
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      // Needs no database.
      { extends: true, test: { name: 'unit', include: ['test/unit/**/*.test.js'] } },
      // One file at a time: to one server, another's test data would be a stranger's writes.
      {
        extends: true,
        test: {
          name: 'database',
          include: ['test/database/**/*.test.js'],
          globalSetup: 'test/support/neo4jSetup.js',
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
