import neo4j from 'neo4j-driver';
import { expect, inject, test } from 'vitest';

test('the tests are given a Neo4j that answers', async () => {
  const { uri, username, password, database } = inject('neo4j');
  const driver = neo4j.driver(uri, neo4j.auth.basic(username, password));
  const { records } = await driver.executeQuery('RETURN "up" AS state', {}, { database });
  await driver.close();
  expect(records[0].get('state')).toBe('up');
});
