import neo4j from 'neo4j-driver';
import { startServer } from '../../dist/app/server/server.js';
import { Service } from '../../dist/src/service/service.js';

/** The real server in this process, on a free port. `limits` are the service's, and `env` the server's settings. */
export async function startStack(connection, { limits = {}, env = {} } = {}) {
  const service = new Service(connection, { checkIntervalSeconds: 0, ...limits });
  const server = await startServer(service, { PORT: '0', FIRMTRUSS_LOG_LEVEL: 'error', ...env });
  return {
    ...client(server.url),
    service,
    async close() {
      await server.close();
      await service.close();
    },
  };
}

/** A GraphQL client of the server at `url`. */
export function client(url) {
  /** The whole response: `data` and `errors`. */
  async function request(query, variables, { headers, signal } = {}) {
    const body = JSON.stringify({ query, variables });
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body,
      signal,
    });
    return response.json();
  }

  /** `data`, where there must be no error. */
  async function ask(query, variables) {
    const { data, errors } = await request(query, variables);
    if (errors) throw new Error(JSON.stringify(errors));
    return data;
  }

  /** The payload of a single mutation, which must select `userErrors` and have none. */
  async function mutate(query, variables) {
    const [payload] = Object.values(await ask(query, variables));
    if (payload.userErrors.length > 0) throw new Error(JSON.stringify(payload.userErrors));
    return payload;
  }

  const inGraph = (fields) => `query ($graph: String!) { graph(name: $graph) { ${fields} } }`;

  async function jobEnd(id) {
    return eventually(async () => {
      const { job } = await ask('query ($id: ID!) { job(id: $id) { status error progress report } }', { id });
      return !['QUEUED', 'RUNNING'].includes(job.status) && job;
    });
  }

  const editEdges = (mutation) => (graph, edges) =>
    mutate(
      `mutation ($graph: String!, $edges: [EdgeInput!]!) { ${mutation}(graph: $graph, edges: $edges) { changed skipped ${USER_ERRORS} } }`,
      {
        graph,
        edges: edges.map(([from, to, layer]) => ({ from, to, layer })),
      },
    );

  async function buildIndex(graph) {
    const { job } = await mutate(
      `mutation ($graph: String!) { indexBuild(graph: $graph) { job { id } ${USER_ERRORS} } }`,
      { graph },
    );
    const ended = await jobEnd(job.id);
    if (ended.status !== 'SUCCEEDED') throw new Error(JSON.stringify(ended));
  }

  return {
    url,
    request,
    ask,
    mutate,
    jobEnd,
    buildIndex,
    /** These fields of a graph. */
    graph: async (graph, fields) => (await ask(inGraph(fields), { graph })).graph,
    /** The code and message of the one error that these fields of a graph give. */
    async graphError(graph, fields) {
      const { errors } = await request(inGraph(fields), { graph });
      return errors?.length === 1 ? { code: errors[0].extensions.code, message: errors[0].message } : errors;
    },
    addEdges: editEdges('edgesAdd'),
    removeEdges: editEdges('edgesRemove'),
    /** A created graph of [from, to, layer] rows. */
    async createGraph(name, edges, { index = true } = {}) {
      await mutate(`mutation ($name: String!) { graphCreate(name: $name) { ${USER_ERRORS} } }`, { name });
      await editEdges('edgesAdd')(name, edges);
      if (index) await buildIndex(name);
    },
  };
}

export const USER_ERRORS = 'userErrors { code message field }';

/** Polls until `check` gives something truthy, and returns that. */
export async function eventually(check, seconds = 110) {
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; ) {
    const value = await check();
    if (value) return value;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  throw new Error(`Still not so after ${seconds} s: ${check}`);
}

/** Plain Cypher, as another program would send it. */
export function otherProgram({ uri, username, password, database }) {
  const driver = neo4j.driver(uri, neo4j.auth.basic(username, password), { useBigInt: true });
  async function run(text, parameters) {
    const session = driver.session({ database });
    try {
      return (await session.run(text, parameters)).records.map((record) => record.toObject());
    } catch (error) {
      // It has met a node that a clean-up was deleting.
      if (error.code === 'Neo.TransientError.Transaction.Outdated') return await run(text, parameters);
      throw error;
    } finally {
      await session.close();
    }
  }
  const named = (name) => `\`${name.replaceAll('\\', '\\u005C').replaceAll('`', '``')}\``;
  return {
    run,
    driver,
    async wipe() {
      await run('MATCH ()-[r]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 50000 ROWS');
      await run('MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 50000 ROWS');
      for (const { name } of await run('SHOW CONSTRAINTS YIELD name')) await run(`DROP CONSTRAINT ${named(name)}`);
      for (const { name } of await run("SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP'"))
        await run(`DROP INDEX ${named(name)}`);
    },
    close: () => driver.close(),
  };
}
