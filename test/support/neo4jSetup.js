import neo4j from 'neo4j-driver';
import { configuredConnection } from '../../dist/app/neo4j/connection.js';
import { wantsFeed } from '../../dist/app/neo4j/settings.js';
import { startNeo4j } from './neo4jServer.js';
import { otherProgram } from './stack.js';

/**
 * Gives the database tests their Neo4j, as `inject('neo4j')`: the one `NEO4J_URI` names, or else a throw-away one.
 * `inject('feed')` says whether it has the change feed.
 * `.env` is not read: it names the database someone works with, and tests wipe theirs.
 */
export default async function setup(project) {
  const own = configuredConnection(process.env);
  if (own) {
    if (process.env.FIRMTRUSS_TEST_WIPE !== '1') await refuseUnlessEmpty(own);
    project.provide('neo4j', own);
    project.provide('feed', await hasFeed(own));
    return undefined;
  }
  const feed = wantsFeed(project.config.env);
  const server = await startNeo4j({ small: true, feed });
  project.provide('feed', feed);
  project.provide('neo4j', server.connection);
  return () => server.dispose();
}

async function hasFeed(connection) {
  const { run, close } = otherProgram(connection);
  return (await run("SHOW PROCEDURES YIELD name WHERE name STARTS WITH 'firmtruss.'").finally(close)).length > 0;
}

async function refuseUnlessEmpty({ uri, username, password, database }) {
  const driver = neo4j.driver(uri, neo4j.auth.basic(username, password));
  const session = driver.session({ database });
  try {
    const nodes = await session.run('MATCH (n) RETURN 1 LIMIT 1');
    const indexes = await session.run("SHOW INDEXES YIELD type WHERE type <> 'LOOKUP'");
    if (nodes.records.length + indexes.records.length > 0) {
      throw new Error(
        `The tests wipe their database, and the one at ${uri} is not empty. ` +
          'Unset NEO4J_URI to test on a throw-away Neo4j, or set FIRMTRUSS_TEST_WIPE=1 to lose what is in this one.',
      );
    }
  } finally {
    await session.close();
    await driver.close();
  }
}
