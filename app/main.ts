#!/usr/bin/env node
import { Command } from 'commander';
import { FirmTrussError } from '../src/core/error.js';
import { dbCommand } from './commands/db.js';

const program = new Command('firmtruss').description('Community search for multilayer graphs.');
program.addCommand(dbCommand());

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof FirmTrussError)) throw error;
  process.stderr.write(`firmtruss: ${error.message}\n`);
  process.exitCode = 1;
}
