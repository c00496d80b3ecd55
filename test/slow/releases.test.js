// What a release stored opens whole, and its ids, cursors and routes go on working. Only HTTP and Cypher are used here.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { serveProcess } from '../support/command.js';
import { readDump, restoreDatabase } from '../support/databaseDump.js';
import { RELEASES, routeAnswers } from '../support/releases.js';
import { client, eventually, otherProgram, USER_ERRORS } from '../support/stack.js';

/** A skyline that a release left null for want of an index has a value now. */
function withSkylines(data) {
  return JSON.parse(JSON.stringify(data), (name, value) =>
    name === 'skyline' && value === null ? expect.any(Array) : value,
  );
}

describe.each(RELEASES)('$name', ({ file }) => {
  const dump = readDump(file('database.json'));
  const connection = inject('neo4j');
  const other = otherProgram(connection);
  const recorded = (label) => dump.nodes.filter(({ labels }) => labels.includes(label)).map((node) => node.properties);
  const definitions = recorded('_FirmTrussGraph').map(({ definition }) => JSON.parse(definition));
  const count = async (pattern) => Number((await other.run(`MATCH ${pattern} RETURN count(*) AS n`))[0].n);
  let command;
  let server;

  beforeAll(async () => {
    await other.wipe();
    await restoreDatabase(other, dump);
    // The servers that held these leases are dead, whatever this machine's clock says.
    await other.run('MATCH (job:_FirmTrussJob) SET job.leaseUntil = 0');
    command = await serveProcess(connection, { FIRMTRUSS_CHECK_INTERVAL_SECONDS: '0' });
    server = client(command.url);
  });
  afterAll(async () => {
    command?.child.kill('SIGINT');
    await command?.ended;
    await other.wipe();
    await other.close();
  });

  test('the clean-up that killed servers left is finished', async () => {
    const plans = recorded('_FirmTrussChore').map(({ plan }) => JSON.parse(plan));
    expect(plans.map(({ kind }) => kind).sort()).toEqual(['addLabel', 'deleteNodes', 'deleteNodes', 'unlink']);
    await eventually(async () => (await count('(:_FirmTrussChore)')) === 0);
    const schema = (await other.run('SHOW INDEXES YIELD name')).map(({ name }) => name);
    for (const { kind, label, readableLabel, id } of plans) {
      if (kind === 'addLabel') expect(await count(`(:${label}:${readableLabel})`)).toBe(3);
      else if (kind === 'unlink') expect(await count(`(n) WHERE n.firmtruss_links_${id} IS NOT NULL`)).toBe(0);
      else expect([await count(`(:${label})`), schema.includes(label)]).toEqual([0, false]);
    }
    const { graphs } = await server.ask('{ graphs { name } }');
    expect(graphs.map(({ name }) => name)).toEqual(definitions.map(({ name }) => name).sort());
  });

  test('its graphs, ids, cursors and jobs give the answers that they gave', async () => {
    for (const { query, data } of dump.answers) expect(await server.ask(query), query).toEqual(withSkylines(data));
  });

  test('a check finds its indexes right, and every node is as it was', async () => {
    for (const graph of ['imported', 'created', 'linked', 'recent']) await server.buildIndex(graph);
    const unlinked = JSON.parse(recorded('_FirmTrussChore').find(({ plan }) => plan.includes('"unlink"')).plan).id;
    const kept = (properties) =>
      Object.fromEntries(Object.entries(properties).filter(([name]) => !name.endsWith(unlinked)));
    for (const label of [...new Set(definitions.map((definition) => definition.label)), 'FirmTrussCommunity']) {
      const now = (await other.run(`MATCH (n:${label}) RETURN properties(n) AS node`)).map(({ node }) => node);
      expect(now).toHaveLength(recorded(label).length);
      expect(now).toEqual(expect.arrayContaining(recorded(label).map(kept)));
    }
  });

  test('a build that was killed has failed, and the next one finishes its index', async () => {
    const { jobs } = await server.ask('{ jobs(graph: "half built") { kind status } }');
    expect(jobs).toEqual([{ kind: 'INDEX', status: 'FAILED' }]);
    await server.buildIndex('half built');
    expect(await server.graph('half built', 'index { maxKByLambda }')).toEqual({ index: { maxKByLambda: [3] } });
  });

  test('its routes answer as they did', async () => {
    const { routes } = JSON.parse(readFileSync(file('interface.json'), 'utf8'));
    const answers = await routeAnswers(
      server.url,
      routes.map(({ request }) => request),
    );
    for (const [i, { request, answer }] of routes.entries()) {
      expect(answers[i], request.path).toEqual({ ...answer, names: expect.arrayContaining(answer.names) });
    }
    const [job] = (await server.ask('{ jobs(graph: "uploaded") { id } }')).jobs;
    expect(await server.jobEnd(job.id)).toMatchObject({ status: 'SUCCEEDED' });
  });

  test('its graphs can be edited, unsaved and deleted, and only the user’s data stays', async () => {
    await server.addEdges('imported', [
      ['bob', 'dee', 'work'],
      ['bob', 'eve', 'work'],
    ]);
    const search = 'community(query: ["eve"], k: 4, lambda: 1, algorithm: INDEXED_LOCAL) { community { vertexKeys } }';
    expect((await server.graph('imported', search)).community.community.vertexKeys).toEqual([
      'bob',
      'cy',
      'dee',
      'eve',
    ]);
    await server.mutate(`mutation { communityUnsave(graph: "linked", name: "team") { ${USER_ERRORS} } }`);
    expect(await count('(:FirmTrussCommunity)')).toBe(1);
    for (const { name } of (await server.ask('{ graphs { name } }')).graphs) {
      await server.mutate(`mutation { graphDelete(name: "${name}") { ${USER_ERRORS} } }`);
    }
    const users = ['Person', 'Film', 'Order', 'Product'].flatMap(recorded);
    expect(await count('(n:!_FirmTrussJob&!_FirmTrussLedger)')).toBe(users.length);
    expect(await count("(n) WHERE any(name IN keys(n) WHERE name STARTS WITH 'firmtruss_')")).toBe(0);
    expect(await other.run("SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP'")).toEqual([]);
  });
});
