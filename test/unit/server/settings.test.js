import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createLog } from '../../../dist/app/server/log.js';
import { REQUEST_LIMITS, readServerSettings } from '../../../dist/app/server/serverSettings.js';
import { readLimits } from '../../../dist/app/settings.js';
import { DEFAULT_LIMITS, LIMITS } from '../../../dist/src/service/limits.js';

test('each limit has its default, and follows its setting', () => {
  expect(readLimits({ FIRMTRUSS_WORKERS: ' ' })).toEqual(DEFAULT_LIMITS);
  for (const [name, [setting]] of Object.entries(LIMITS)) {
    expect(readLimits({ [setting]: '13' })).toEqual({ ...DEFAULT_LIMITS, [name]: 13 });
  }
  expect(readLimits({ FIRMTRUSS_ANSWER_CACHE_MB: '0', FIRMTRUSS_MAX_ATTRIBUTED_WORK: '2.5e10' })).toMatchObject({
    answerCacheMegabytes: 0,
    maxAttributedWork: 25_000_000_000,
  });
});

test.each(['many', '-1', '1,000', '0x10', 'Infinity', '1e99'])('every limit refuses %s by name', (text) => {
  for (const [setting] of Object.values(LIMITS)) {
    expect(() => readLimits({ [setting]: text })).toThrow(`${setting} is "${text}". Give a`);
  }
  for (const [setting] of Object.values(REQUEST_LIMITS)) {
    expect(() => readServerSettings({ [setting]: text })).toThrow(`${setting} is "${text}". Give a`);
  }
});

test.each([
  [{ FIRMTRUSS_WORKERS: '0' }, 'FIRMTRUSS_WORKERS is "0". Give a whole number from 1 to 256.'],
  [{ FIRMTRUSS_MAX_BATCH: '1.5' }, 'FIRMTRUSS_MAX_BATCH is "1.5". Give a whole number of 1 or more.'],
  [{ FIRMTRUSS_TIMEOUT_SECONDS: '9999999' }, 'Give a number from 0.001 to 2000000.'],
  [{ PORT: '65536' }, 'PORT is "65536". Give a whole number from 0 to 65535.'],
  [{ FIRMTRUSS_READ_ONLY: 'maybe' }, 'FIRMTRUSS_READ_ONLY is "maybe". Give true or false.'],
  [{ FIRMTRUSS_ALLOWED_ORIGINS: 'app.example.org' }, 'FIRMTRUSS_ALLOWED_ORIGINS has "app.example.org".'],
  [{ FIRMTRUSS_ALLOWED_ORIGINS: 'https://*.example.org' }, 'FIRMTRUSS_ALLOWED_ORIGINS has'],
  [{ FIRMTRUSS_ALLOWED_HOSTS: 'https://example.org' }, 'FIRMTRUSS_ALLOWED_HOSTS has "https://example.org".'],
  [{ FIRMTRUSS_TOKEN: 'same', FIRMTRUSS_READ_TOKEN: 'same' }, 'FIRMTRUSS_READ_TOKEN must differ'],
  [{ FIRMTRUSS_TOKEN: 'two words' }, /^FIRMTRUSS_TOKEN travels in a header, so it can hold only ASCII[a-z, ]+\.$/],
  [{ FIRMTRUSS_LOG_LEVEL: 'loud' }, 'FIRMTRUSS_LOG_LEVEL is "loud".'],
])('%o is refused', (env, message) => {
  expect(() => [readLimits(env), readServerSettings(env), createLog(env)]).toThrow(message);
});

test.each([{ HOST: '0.0.0.0' }, { HOST: '::' }, { HOST: '127.0.0.1.example' }, { FIRMTRUSS_ALLOWED_ORIGINS: '*' }])(
  '%o takes a token or the flag',
  (env) => {
    expect(() => readServerSettings({ ...env, FIRMTRUSS_TOKEN: '' })).toThrow('--allow-unauthenticated');
    expect(readServerSettings(env, true).token).toBeUndefined();
    expect(readServerSettings({ ...env, FIRMTRUSS_TOKEN: 't' }).token).toBe('t');
    expect(readServerSettings({ ...env, FIRMTRUSS_READ_TOKEN: 'r' }).readToken).toBe('r');
  },
);

test('loopback is the default, and takes neither', () => {
  expect(readServerSettings({})).toMatchObject({ host: '127.0.0.1', port: 4000 });
  expect(['localhost', '[::1]', '127.0.0.2'].map((HOST) => readServerSettings({ HOST }).host)).toEqual([
    'localhost',
    '::1',
    '127.0.0.2',
  ]);
});

test('a log line holds an error and its causes, but no secret and no other field of theirs', () => {
  const lines = [];
  const log = createLog({ NEO4J_PASSWORD: 'pass"word', FIRMTRUSS_TOKEN: 'sesame' }, { write: (l) => lines.push(l) });
  const cause = Object.assign(new Error('login pass"word failed'), { auth: { credentials: 'hidden' }, code: 'Neo.X' });
  cause.cause = cause;
  log.error({ error: new Error('sesame\n    at sesame', { cause }) }, 'Oh');
  expect(lines.join()).not.toMatch(/pass\\?"word|sesame|hidden/);
  expect(JSON.parse(lines[0])).toMatchObject({
    level: 'error',
    error: {
      stack: expect.arrayContaining([expect.stringContaining('settings.test.js')]),
      cause: { code: 'Neo.X', message: 'login [secret] failed' },
    },
  });
});

test('the manual has every limit with its default', () => {
  const manual = readFileSync(new URL('../../../docs/operations.md', import.meta.url), 'utf8');
  for (const [setting, value] of Object.values({ ...LIMITS, ...REQUEST_LIMITS })) {
    const shown = setting === 'FIRMTRUSS_WORKERS' ? 'cores' : `${value.toLocaleString('en-US')} |`;
    expect(manual).toContain(`| \`${setting}\` | ${shown}`);
  }
});
