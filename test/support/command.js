import { spawn } from 'node:child_process';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';

const MAIN = fileURLToPath(new URL('../../dist/app/main.js', import.meta.url));

/** Starts `firmtruss` on the given database. `ended` gives its exit code and output. */
export function firmtruss({ uri, username, password, database }, args, settings = {}) {
  const env = {
    ...process.env,
    NEO4J_URI: uri,
    NEO4J_USERNAME: username,
    NEO4J_PASSWORD: password,
    NEO4J_DATABASE: database,
    ...settings,
  };
  const child = spawn(process.execPath, [MAIN, ...args], { env, cwd: tmpdir() });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise((resolve) =>
    child.on('close', (code, signal) => resolve({ code: code ?? signal, ...output })),
  );
  return { child, output, ended };
}

/** `firmtruss serve` on a free port, once it listens. */
export async function serveProcess(connection, settings, flags = []) {
  const started = firmtruss(connection, ['serve', ...flags], { PORT: '0', ...settings });
  const url = await new Promise((resolve, reject) => {
    started.child.stdout.on('data', () => {
      const [, found] = /(http:\S+)\/graphql/.exec(started.output.stdout) ?? [];
      if (found) resolve(found);
    });
    started.ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  return { ...started, url };
}
