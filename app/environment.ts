import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { parseEnv } from 'node:util';
import { badInput } from '../src/core/error.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Adds the settings in the working folder's `.env` to `process.env`. What is set already wins. */
export function loadEnvironment(): NodeJS.ProcessEnv {
  let text: string;
  try {
    text = readFileSync('.env', 'utf8');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // A folder named .env is someone's Python environment.
    if (code === 'ENOENT' || code === 'EISDIR') return process.env;
    throw badInput(`Cannot read ${resolve('.env')} (${code}).`);
  }
  const settings = parseEnv(text.replace(/^\uFEFF/, '')) as Record<string, string>;
  for (const [name, value] of Object.entries(settings)) process.env[name] ??= value;
  return process.env;
}

/** Where the local Neo4j keeps its data. */
export function homeFolder(env: Environment, platform = process.platform): string {
  if (env.FIRMTRUSS_HOME) return resolve(env.FIRMTRUSS_HOME);
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'firmtruss');
  if (platform === 'win32') return join(folderOr(env.LOCALAPPDATA, 'AppData', 'Local'), 'firmtruss', 'Data');
  return join(folderOr(env.XDG_DATA_HOME, '.local', 'share'), 'firmtruss');
}

/** Where downloads are kept, once per user. Deleting it loses nothing. */
export function cacheFolder(env: Environment, platform = process.platform): string {
  if (platform === 'win32') return join(folderOr(env.LOCALAPPDATA, 'AppData', 'Local'), 'firmtruss', 'Cache');
  const usual = platform === 'darwin' ? ['Library', 'Caches'] : ['.cache'];
  return join(folderOr(env.XDG_CACHE_HOME, ...usual), 'firmtruss');
}

function folderOr(setting: string | undefined, ...underHome: string[]): string {
  return setting && isAbsolute(setting) ? setting : join(homedir(), ...underHome);
}
