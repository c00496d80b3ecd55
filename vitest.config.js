import { defineConfig } from 'vitest/config';

/** One file at a time: to one server, another's test data would be a stranger's writes. */
const onNeo4j = (name, groupOrder) => ({
  extends: true,
  test: {
    name,
    include: [`test/${name}/**/*.test.js`],
    globalSetup: 'test/support/neo4jSetup.js',
    fileParallelism: false,
    sequence: { groupOrder },
  },
});

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 300_000,
    // Node runs the build as it is, so the server and Apollo share one copy of graphql.
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      // Needs no database, so both cores of a small machine can be used.
      { extends: true, test: { name: 'unit', include: ['test/unit/**/*.test.js'], maxWorkers: '100%' } },
      onNeo4j('database', 1),
      // Edits, races, crashes, whole processes and the explorer. `npm test` leaves these out, to stay under four minutes.
      onNeo4j('slow', 2),
    ],
  },
});
