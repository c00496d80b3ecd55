import { readFileSync } from 'node:fs';
import { packageFile } from '../../packageFile.js';

/**
 * A name; or a list of labels or relationship types: `:A|B`, and nothing where the list is empty; or a part of a
 * statement, from another file.
 */
export type Names = Readonly<Record<string, string | readonly string[] | Fragment>>;

export type Fragment = Pick<Statement, 'text'>;

export interface Statement {
  readonly text: string;
  readonly parameters: Readonly<Record<string, unknown>>;
}

/** A file's text, split so that the odd entries are the names of its placeholders. */
const templates = new Map<string, string[]>();

/**
 * The statement in `cypher/NAME.cypher`. Values are always parameters. Labels, types and property names cannot be, or
 * not at speed, so `{{placeholders}}` take them. This is the only place where a user's text enters a statement.
 */
export function statement(name: string, parameters: Statement['parameters'] = {}, names: Names = {}): Statement {
  let parts = templates.get(name);
  if (!parts) {
    const text = readFileSync(packageFile(`cypher/${name}.cypher`), 'utf8');
    parts = text.replace(/^\s*\/\/.*\r?\n/gm, '').split(/\{\{(\w+)\}\}/);
    templates.set(name, parts);
  }
  let text = parts[0];
  for (let i = 1; i < parts.length; i += 2) {
    const value = names[parts[i]];
    if (value === undefined) throw new Error(`${name}.cypher needs a value for {{${parts[i]}}}.`);
    if (typeof value === 'string') text += escapeName(value);
    else if ('text' in value) text += value.text;
    else if (value.length > 0) text += `:${value.map(escapeName).join('|')}`;
    text += parts[i + 1];
  }
  return { text, parameters };
}

export function joined(fragments: readonly Fragment[], separator = ''): Fragment {
  return { text: fragments.map(({ text }) => text.trim()).join(separator) };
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
