// A program written against a release keeps working. test/slow/releases.test.js has its routes and stored data.
import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { buildSchema, findBreakingChanges, findDangerousChanges } from 'graphql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { homeFolder } from '../../dist/app/environment.js';
import { configuredConnection } from '../../dist/app/neo4j/connection.js';
import { chosenMemory } from '../../dist/app/neo4j/settings.js';
import { chosenVersion } from '../../dist/app/neo4j/version.js';
import { readLogLevel } from '../../dist/app/server/log.js';
import { readServerSettings } from '../../dist/app/server/serverSettings.js';
import { readLimits } from '../../dist/app/settings.js';
import { commandUsage, documentedSettings, RELEASES, schemaText } from '../support/releases.js';

const ROOT = join(import.meta.dirname, '../..');

/** A value for each setting that is not a number. */
const VALUES = {
  HOST: 'localhost',
  NEO4J_URI: 'bolt://localhost:7',
  FIRMTRUSS_ALLOWED_ORIGINS: 'https://app.example.org',
  FIRMTRUSS_LOG_LEVEL: 'warn',
  FIRMTRUSS_NEO4J_HEAP: '257m',
  FIRMTRUSS_NEO4J_PAGE_CACHE: '17m',
  FIRMTRUSS_NEO4J_VERSION: 'current',
  FIRMTRUSS_READ_ONLY: 'true',
  FIRMTRUSS_SANDBOX: 'false',
};

function understood(settings) {
  const env = { NEO4J_URI: 'bolt://localhost', ...settings };
  const readers = [readLimits, readServerSettings, readLogLevel, configuredConnection, chosenMemory, chosenVersion];
  return [...readers, homeFolder].map((read) => read(env));
}

describe.each(RELEASES)('$name', ({ file }) => {
  const { commands, settings } = JSON.parse(readFileSync(file('interface.json'), 'utf8'));

  test('the schema has no breaking change, and no other default', () => {
    const [released, now] = [readFileSync(file('schema.graphql'), 'utf8'), schemaText(ROOT)].map((text) =>
      buildSchema(text),
    );
    expect(findBreakingChanges(released, now)).toEqual([]);
    expect(findDangerousChanges(released, now).filter(({ type }) => type === 'ARG_DEFAULT_VALUE_CHANGE')).toEqual([]);
    const inputs = Object.values(released.getTypeMap()).filter(
      ({ astNode }) => astNode?.kind === 'InputObjectTypeDefinition',
    );
    for (const input of inputs) {
      for (const { name, defaultValue } of Object.values(input.getFields())) {
        expect(now.getType(input.name).getFields()[name].defaultValue, `${input}.${name}`).toEqual(defaultValue);
      }
    }
  });

  test('a program that uses the whole library compiles and passes', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules/firmtruss'), 'junction');
    copyFileSync(file('libraryUser.ts'), join(folder, 'user.mts'));
    const node = (cwd, ...args) =>
      promisify(execFile)(process.execPath, args, { cwd }).catch(({ stdout, stderr }) => expect.fail(stdout + stderr));
    const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types'), '--skipLibCheck'];
    const language = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--lib', 'es2023'];
    await node(folder, join(ROOT, 'node_modules/typescript/bin/tsc'), ...types, ...language, 'user.mts');
    await node(ROOT, join(folder, 'user.mjs'));
  });

  test.each(commands)('firmtruss $name keeps its flags and arguments', async ({ name, ...released }) => {
    const now = await commandUsage(ROOT, name);
    expect(now.flags).toEqual(expect.arrayContaining(released.flags));
    const required = (usage) => usage.arguments.filter((argument) => argument.startsWith('<'));
    expect(required(now).length).toBeLessThanOrEqual(required(released).length);
    expect(now.arguments.length).toBeGreaterThanOrEqual(released.arguments.length);
  });

  test.each(settings)('%s is read and documented, and keeps its default', (name, byDefault) => {
    expect(understood({ [name]: VALUES[name] ?? '77' })).not.toEqual(understood({}));
    expect(documentedSettings(ROOT)).toHaveProperty(name);
    const number = /^`?([\d,]+)`?$/.exec(byDefault)?.[1].replaceAll(',', '');
    if (number) expect(understood({ [name]: number })).toEqual(understood({}));
  });
});
