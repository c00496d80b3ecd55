import { mkdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { badInput, FirmTrussError } from '../../src/core/error.js';
import type { Connection } from './connection.js';

/** The version of the layout of `FIRMTRUSS_HOME`, which docs/neo4j.md describes. */
const FORMAT = 1;

/** Holds the supervisor's socket and log. The name is part of format 1. */
export const SUPERVISOR_FOLDER = 'keeper';

/** How the data was last opened. */
export interface LastStart {
  neo4j?: string;
  through?: 'Java' | 'Docker';
}

/** Makes the folder if need be, and returns its real path: the one name by which all commands know it. */
export function prepareHome(folder: string): string {
  readLastStart(folder);
  try {
    for (const name of [SUPERVISOR_FOLDER, 'neo4j']) mkdirSync(join(folder, name), { recursive: true, mode: 0o700 });
    return realpathSync.native(folder);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw badInput(`Cannot keep data in ${folder} (${code}). Set FIRMTRUSS_HOME to a folder that you can write to.`);
  }
}

/** Refuses a folder in a format that this release does not know. */
export function readLastStart(home: string): LastStart {
  const file = join(home, 'format.json');
  const text = readIfThere(file);
  if (text === undefined) return {};
  let stored: LastStart & { format?: unknown } = {};
  try {
    stored = JSON.parse(text) ?? {};
  } catch {
    // Refused below, like any other file without a version.
  }
  if (stored.format === FORMAT) return stored;
  throw new FirmTrussError(
    'UNSUPPORTED_FORMAT',
    typeof stored.format === 'number' && stored.format > FORMAT
      ? `${home} is in format ${stored.format}, and this firmtruss reads format ${FORMAT}. Upgrade firmtruss, or set FIRMTRUSS_HOME to another folder.`
      : `${file} names no format version. Restore it, or set FIRMTRUSS_HOME to another folder.`,
  );
}

export function writeLastStart(home: string, start: LastStart): void {
  writeWhole(join(home, 'format.json'), `${JSON.stringify({ format: FORMAT, ...start }, null, 2)}\n`);
}

export function connectionFile(home: string): string {
  return join(home, 'neo4j.env');
}

export function readConnection(home: string): Connection | undefined {
  const settings = parseEnv(readIfThere(connectionFile(home)) ?? '') as Record<string, string | undefined>;
  const { NEO4J_URI: uri, NEO4J_USERNAME: username, NEO4J_PASSWORD: password } = settings;
  return uri && URL.canParse(uri) && username && password ? { uri, username, password } : undefined;
}

export function writeConnection(home: string, { uri, username, password }: Connection): void {
  writeWhole(connectionFile(home), `NEO4J_URI=${uri}\nNEO4J_USERNAME=${username}\nNEO4J_PASSWORD=${password}\n`);
}

/** A private file that readers, and a power cut, find either as it was or as it is meant to be. */
function writeWhole(file: string, text: string): void {
  const draft = `${file}.new`;
  rmSync(draft, { force: true });
  writeFileSync(draft, text, { mode: 0o600, flush: true });
  renameSync(draft, file);
}

function readIfThere(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw badInput(`Cannot read ${file} (${code}).`);
  }
}
