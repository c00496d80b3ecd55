import { Command, Option } from 'commander';
import type { ServeFlags } from '../server/serve.js';

const EPILOGUE = `
Settings come from the environment and from .env. The main ones:
  HOST, PORT         where to listen (127.0.0.1 and 4000)
  NEO4J_URI          your own Neo4j, with NEO4J_USERNAME and NEO4J_PASSWORD; without it, a local one is started
  FIRMTRUSS_TOKEN    the bearer token that all data then needs
docs/operations.md has them all.

Examples:
  firmtruss serve --example
  NEO4J_URI=neo4j://localhost:7687 NEO4J_PASSWORD=… firmtruss serve
  NEO4J_URI=neo4j://localhost:7687 NEO4J_PASSWORD=… firmtruss serve --graphs graphs.json
  HOST=0.0.0.0 FIRMTRUSS_TOKEN=… FIRMTRUSS_ALLOWED_HOSTS=graphs.example.org firmtruss serve`;

export function serveCommand(): Command {
  return new Command('serve')
    .description('Run the GraphQL API and the explorer, until Ctrl-C.')
    .option('--example', 'load a small made-up graph into the local Neo4j, the first time')
    .addOption(
      new Option(
        '--graphs <file>',
        'write nothing to Neo4j: serve the linked graphs of a JSON list of GraphLinkInput',
      ).conflicts('example'),
    )
    .option('--allow-unauthenticated', 'listen beyond this machine without a token')
    .addHelpText('after', EPILOGUE)
    .action(async (flags: ServeFlags) => {
      const { loadEnvironment } = await import('../environment.js');
      const env = loadEnvironment();
      // graphql-js reads this as it loads. Outside production it checks every type test for a second copy of itself.
      env.NODE_ENV ||= 'production';
      const { serve } = await import('../server/serve.js');
      await serve(env, flags);
    });
}
