import { readFileSync } from 'node:fs';
import { packageFile } from '../../packageFile.js';

/**
 * A name; or a list of labels or relationship types: `:A|B`, and nothing where the list is empty; or a part of a
 * statement, from another file; or a function that makes a part from the placeholder's further words, as in
 * `{{keyOf vertex}}`.
 */
export type Names = Readonly<
  Record<string, string | readonly string[] | Fragment | ((...words: string[]) => Fragment)>
>;

/** Its parameters join those of the statement that takes it. */
export type Fragment = Pick<Statement, 'text'> & Partial<Statement>;

export interface Statement {
  readonly text: string;
  readonly parameters: Readonly<Record<string, unknown>>;
}

/** A file's text, split at its placeholders, each of which is a list of words. */
const templates = new Map<string, (string | string[])[]>();

/**
 * The statement in `cypher/NAME.cypher`. Values are always parameters. Labels, types and property names cannot be, or
 * not at speed, so `{{placeholders}}` take them. This is the only place where a user's text enters a statement.
 */
export function statement(name: string, parameters: Statement['parameters'] = {}, names: Names = {}): Statement {
  let text = '';
  let all = parameters;
  for (const part of templateOf(name)) {
    if (typeof part === 'string') {
      text += part;
      continue;
    }
    const given = names[part[0]];
    if (given === undefined) throw new Error(`${name}.cypher needs a value for {{${part[0]}}}.`);
    const value = typeof given === 'function' ? given(...part.slice(1)) : given;
    if (typeof value === 'string') text += escapeName(value);
    else if ('text' in value) {
      text += value.text;
      if (value.parameters) all = { ...value.parameters, ...all };
    } else if (value.length > 0) text += `:${value.map(escapeName).join('|')}`;
  }
  return { text, parameters: all };
}

function templateOf(name: string): (string | string[])[] {
  let parts = templates.get(name);
  if (!parts) {
    const text = readFileSync(packageFile(`cypher/${name}.cypher`), 'utf8').replace(/^\s*\/\/.*\r?\n/gm, '');
    parts = text.split(/\{\{(\w[^{}]*)\}\}/).map((part, i) => (i % 2 === 0 ? part : part.split(' ')));
    templates.set(name, parts);
  }
  return parts;
}

export function joined(fragments: readonly Fragment[], separator = ''): Statement {
  return {
    text: fragments.map(({ text }) => text.trim()).join(separator),
    parameters: Object.assign({}, ...fragments.map(({ parameters }) => parameters)),
  };
}

/** Cypher decodes `\uXXXX` before it reads anything else, even inside backticks. So no backslash may stand for itself. */
function escapeName(name: string): string {
  return `\`${name.replaceAll('\\', '\\u005C').replaceAll('`', '``')}\``;
}

/** A text literal, for statements that are shown to users. */
export function textLiteral(text: string): string {
  const escaped = text.replace(
    /[\\'\n\r]/g,
    (char) => ({ '\\': '\\u005C\\u005C', "'": "\\'", '\n': '\\n', '\r': '\\r' })[char] ?? char,
  );
  return `'${escaped}'`;
}
