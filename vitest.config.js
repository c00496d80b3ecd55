import { defineConfig } from 'vitest/config';

const inFolder = (folder, names) => names.map((name) => `test/${folder}/${name}.test.js`);

/** The files that run both with the change feed and without: those in which other programs write. */
const BOTH_WAYS = {
  database: process.env.FIRMTRUSS_TEST_ALL ? ['**/*'] : ['linking', 'reads'],
  slow: ['freshness', 'oneState'].concat(process.env.FIRMTRUSS_TEST_ALL ? ['following', 'linkedChanges'] : []),
};

/** One file at a time: to one server, another's test data would be a stranger's writes. */
const onNeo4j = (name, groupOrder, feed, more = []) => ({
  extends: true,
  test: {
    name,
    include: [`test/${name}/**/*.test.js`, ...more],
    env: { FIRMTRUSS_NEO4J_FEED: String(feed) },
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
      onNeo4j('database', 1, process.env.FIRMTRUSS_NEO4J_FEED || true),
      // Edits, races, crashes, whole processes and the explorer. `npm test` leaves these out, to stay under four minutes.
      onNeo4j('slow', 2, false, inFolder('database', BOTH_WAYS.database)),
      onNeo4j('feed', 3, true, inFolder('slow', BOTH_WAYS.slow)),
    ],
  },
});
