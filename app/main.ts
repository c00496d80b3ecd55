#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { type ErrorCode, FirmTrussError } from '../src/core/error.js';
import { dbCommand } from './commands/db.js';
import { decomposeCommand } from './commands/decompose.js';
import { deleteCommand } from './commands/delete.js';
import { exportCommand } from './commands/export.js';
import { extensionCommand } from './commands/extension.js';
import { graphsCommand } from './commands/graphs.js';
import { importCommand } from './commands/import.js';
import { linkCommand } from './commands/link.js';
import { lookupIndexCommand } from './commands/lookupIndex.js';
import { searchCommand } from './commands/search.js';
import { serveCommand } from './commands/serve.js';
import { topCommand } from './commands/top.js';

const [FAILURE, BAD_INPUT] = [1, 2];
const USERS_FAULTS: readonly ErrorCode[] = [
  'BAD_USER_INPUT',
  'UNSUPPORTED_FORMAT',
  'LIMIT_EXCEEDED',
  'NOT_FOUND',
  'ALREADY_EXISTS',
];

const EPILOGUE = `
Examples:
  firmtruss serve                                  the GraphQL API and the explorer
  firmtruss import office edges.csv people.csv     files into Neo4j, with the index
  firmtruss link graphs.json                       graphs over data that is in Neo4j
  firmtruss search edges.csv --query ann,bob       a community, with no database
  firmtruss top edges.csv                          the strongest communities
  firmtruss decompose edges.csv --map              which (k, λ) have a FirmTruss
  firmtruss decompose edges.csv --dry-run          how a file is understood

Results go to stdout. Reports, progress and errors go to stderr.

Exit codes:
  0  done
  1  a failure, such as a database that cannot be reached
  2  bad usage or bad input
  3  a search found no community`;

const { version } = createRequire(import.meta.url)('../../package.json');
const program = new Command('firmtruss')
  .description('Community search for multilayer graphs.')
  .version(version)
  .addHelpText('after', EPILOGUE);

// A command imports what is heavy inside its action, so that all the others start fast.
program.addCommand(serveCommand());
program.addCommand(dbCommand());
program.addCommand(extensionCommand());
program.addCommand(graphsCommand());
program.addCommand(importCommand());
program.addCommand(linkCommand());
program.addCommand(deleteCommand());
program.addCommand(exportCommand());
program.addCommand(lookupIndexCommand());
program.addCommand(searchCommand());
program.addCommand(topCommand());
program.addCommand(decomposeCommand());

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  process.stderr.write(`firmtruss: The output cannot be written: ${error.message}\n`);
  process.exit(FAILURE);
});
process.stderr.on('error', () => {});

try {
  await throwingUsageErrors(program).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  else if (error instanceof FirmTrussError) {
    process.stderr.write(`firmtruss: ${error.message}\n`);
    process.exitCode = USERS_FAULTS.includes(error.code) ? BAD_INPUT : FAILURE;
  } else throw error;
}

function throwingUsageErrors(command: Command): Command {
  command.commands.forEach(throwingUsageErrors);
  return command.exitOverride().showHelpAfterError('Add --help for usage and examples.');
}
