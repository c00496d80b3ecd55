import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { badInput, quote } from '../../src/core/error.js';
import { nameFault } from '../../src/core/names.js';
import type { Environment } from '../environment.js';

/** An entry of FIRMTRUSS_TOKENS_FILE. */
export interface NamedToken {
  readonly name: string;
  readonly token: string;
  readonly graphs: '*' | readonly string[];
  readonly write: boolean;
}

const TOKEN = /^[!-~]+$/;
const TOKEN_RULE = 'travels in a header, so it can hold only ASCII letters, digits and punctuation.';

const name = (what: string) => z.string().refine((text) => nameFault(what, text) === null);
const Entry = z.strictObject({
  name: name('A name'),
  token: z.string().regex(TOKEN),
  graphs: z.union([z.literal('*'), z.array(name('A graph name').refine((text) => text !== '*'))]),
  write: z.boolean().default(false),
});

/** These quote nothing of the file: any text in it may be a token in the wrong place. */
const RULES: Record<PropertyKey, string> = {
  name: '`name` is a text of 1 to 255 characters.',
  token: `\`token\` is a text that ${TOKEN_RULE}`,
  graphs: '`graphs` is a list of graph names, or "*" without a list.',
  write: '`write` is true or false.',
};
const ENTRY_RULE = 'An entry has `name`, `token`, `graphs` and perhaps `write`, and nothing else.';

export function tokenSetting(env: Environment, setting: string): string | undefined {
  const token = env[setting];
  if (!token) return undefined;
  if (TOKEN.test(token)) return token;
  throw badInput(`${setting} ${TOKEN_RULE}`);
}

/** Undefined where no file is set. An empty list lets nobody in. */
export function readTokensFile(env: Environment): NamedToken[] | undefined {
  const path = env.FIRMTRUSS_TOKENS_FILE;
  if (!path) return undefined;
  const refuse = (fault: string) => badInput(`FIRMTRUSS_TOKENS_FILE is ${quote(path)}${fault}`);
  let entries: unknown;
  try {
    entries = JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    // The parser's own message quotes the text.
    const { code } = error as NodeJS.ErrnoException;
    throw refuse(code ? `, which cannot be read (${code}).` : ', which is not JSON.');
  }
  if (!Array.isArray(entries)) throw refuse(', which is not a list of { name, token, graphs, write }.');

  const holders = new Map(['FIRMTRUSS_TOKEN', 'FIRMTRUSS_READ_TOKEN'].map((setting) => [env[setting], setting]));
  return entries.map((given, i) => {
    const entry = `entry ${i + 1}`;
    const { data, error } = Entry.safeParse(given);
    if (error) throw refuse(`. In ${entry}: ${RULES[error.issues[0].path[0]] ?? ENTRY_RULE}`);
    if (holders.has(data.token)) throw refuse(`. The token of ${entry} is also that of ${holders.get(data.token)}.`);
    holders.set(data.token, entry);
    return data;
  });
}
