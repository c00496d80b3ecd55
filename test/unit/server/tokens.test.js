import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSchema, getNamedType, isInputObjectType, isObjectType } from 'graphql';
import { afterAll, describe, expect, test } from 'vitest';
import { authenticator } from '../../../dist/app/server/access.js';
import { guarded } from '../../../dist/app/server/guard.js';
import { createLog, logFault } from '../../../dist/app/server/log.js';
import { RULES } from '../../../dist/app/server/rootFields.js';
import { readServerSettings } from '../../../dist/app/server/serverSettings.js';
import { typeDefs } from '../../../dist/resolvers/index.js';

const folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
afterAll(() => rmSync(folder, { recursive: true }));

function withFile(content, env) {
  const path = join(folder, 'tokens.json');
  writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
  return { FIRMTRUSS_TOKENS_FILE: path, ...env };
}

const entry = (rest) => ({ name: 'sales', token: 's3cret', graphs: ['office'], ...rest });
const rightsOf = (env, token) =>
  authenticator(readServerSettings(env))({ headers: { authorization: `Bearer ${token}` } });

describe('the tokens file', () => {
  test('gives each token its rights, beside the two settings', () => {
    const entries = [entry(), entry({ name: 'admin', token: 'all', graphs: '*', write: true })];
    const env = withFile(`\uFEFF${JSON.stringify(entries)}`, { FIRMTRUSS_TOKEN: 'w', FIRMTRUSS_READ_TOKEN: 'r' });
    expect(['s3cret', 'all', 'w', 'r'].map((token) => rightsOf(env, token))).toEqual([
      { tokenName: 'sales', graphs: new Set(['office']), barredFromWriting: 'This token only reads.' },
      { tokenName: 'admin', graphs: null, barredFromWriting: null },
      { tokenName: 'FIRMTRUSS_TOKEN', graphs: null, barredFromWriting: null },
      { tokenName: 'FIRMTRUSS_READ_TOKEN', graphs: null, barredFromWriting: expect.stringContaining('only reads') },
    ]);
    expect(() => rightsOf(env, 'sales')).toThrow('The token is wrong.');
    expect(rightsOf({ ...env, FIRMTRUSS_READ_ONLY: 'true' }, 'all').barredFromWriting).toContain('READ_ONLY');
  });

  test('counts as a token for HOST, and lets nobody in where it is empty', () => {
    expect(() => rightsOf(withFile([], { HOST: '0.0.0.0' }), 'any')).toThrow('The token is wrong.');
  });

  test.each([
    ['[{ "token": s3cret }]', 'which is not JSON.'],
    [{ s3cret: entry() }, 'which is not a list'],
    [['s3cret'], 'In entry 1: An entry has'],
    [[entry({ s3cret: true })], 'In entry 1: An entry has'],
    [[entry(), entry({ token: 'other', name: '' })], 'In entry 2: `name`'],
    [[entry({ token: 's3cret ' })], 'In entry 1: `token`'],
    [[entry({ token: '' })], 'In entry 1: `token`'],
    [[entry({ graphs: undefined })], 'In entry 1: `graphs`'],
    [[entry({ graphs: 'office' })], 'In entry 1: `graphs`'],
    [[entry({ graphs: ['*'] })], 'In entry 1: `graphs`'],
    [[entry({ write: 'false' })], 'In entry 1: `write`'],
    [[entry(), entry()], 'The token of entry 2 is also that of entry 1.'],
    [[entry({ token: 'w' })], 'The token of entry 1 is also that of FIRMTRUSS_TOKEN.'],
  ])('%j stops the start, and no token is quoted', (content, fault) => {
    const read = () => readServerSettings(withFile(content, { FIRMTRUSS_TOKEN: 'w' }));
    expect(read).toThrow(fault);
    expect(read).toThrow(/^FIRMTRUSS_TOKENS_FILE is (?!.*s3cret)/s);
  });

  test('stops the start where it is missing', () => {
    expect(() => readServerSettings({ FIRMTRUSS_TOKENS_FILE: join(folder, 'none') })).toThrow('(ENOENT)');
  });

  test('has its tokens kept out of the log', () => {
    const lines = [];
    logFault(createLog(withFile([entry()]), { write: (line) => lines.push(line) }), new Error('Sent s3cret'));
    expect(JSON.parse(lines[0]).error.message).toBe('Sent [secret]');
  });
});

describe('the schema', () => {
  const schema = buildSchema(typeDefs.join('\n'));
  const fields = Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) && !type.name.startsWith('__'))
    .flatMap((type) => Object.values(type.getFields()).map((field) => ({ ...field, path: `${type}.${field.name}` })));
  const paths = (some) => some.map(({ path }) => path).sort();
  const isRoot = ({ path }) => /^(Query|Mutation|Subscription)\./.test(path);

  test('has a rule for each root field', () => {
    const ruled = Object.entries(RULES).flatMap(([type, rules]) =>
      Object.keys(rules)
        .filter((name) => rules[name].check ?? rules[name].narrow)
        .map((name) => `${type}.${name}`),
    );
    // `viewer` tells a token of itself alone.
    expect([...ruled, 'Query.viewer'].sort()).toEqual(paths(fields.filter(isRoot)));
    // By the time that a result is narrowed, a write has been made.
    expect(Object.keys(RULES.Mutation).filter((name) => !RULES.Mutation[name].check)).toEqual([]);
  });

  test('has no way from a graph to another, or to the database', () => {
    const namesOther = ({ name, type }) =>
      /^(id|ids|graph|graphs|graphName|job|label)$/.test(name) ||
      (isInputObjectType(getNamedType(type)) && Object.values(getNamedType(type).getFields()).some(namesOther));
    const nested = fields.filter((field) => !isRoot(field));
    expect(paths(nested.filter(({ args }) => args.some(namesOther)))).toEqual([
      'Database.definition',
      'Database.preview',
    ]);
    const givesDatabase = ({ type }) => ['Database', 'Query'].includes(getNamedType(type).name);
    expect(paths(fields.filter(givesDatabase))).toEqual(['Query.database']);
  });

  test('closes a root field without a rule to scoped tokens', async () => {
    const [{ Query }] = guarded([{ Query: { added: () => 'everything' } }]);
    const ask = (graphs) => Query.added(undefined, {}, { rights: { graphs } });
    await expect(ask(new Set(['office']))).rejects.toThrow('`added` needs a token for all graphs.');
    expect(await ask(null)).toBe('everything');
  });
});
