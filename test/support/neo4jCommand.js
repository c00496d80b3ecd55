import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseEnv } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { commandLines } from '../../dist/app/neo4j/commandLines.js';
import { sendSignal } from '../../dist/app/neo4j/programs.js';

const MAIN = fileURLToPath(new URL('../../dist/app/main.js', import.meta.url));
const DOCKER = new URL('neo4jDockerStandIn.js', import.meta.url);

export const until = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 25 });

/**
 * A scratch folder in which one test runs `firmtruss db`.
 * A `bare` one has no cached jars, and on its PATH only what the test installs.
 */
export function workplace({ bare = false, homeName = 'a "home", é' } = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'firmtruss-')));
  const home = join(folder, homeName);
  const bin = join(folder, 'bin');
  mkdirSync(bin);
  const inherited = bare ? { PATH: bin, XDG_CACHE_HOME: join(folder, 'cache') } : process.env;
  const env = { ...inherited, NEO4J_URI: undefined, FIRMTRUSS_HOME: home };
  const children = [];

  /** The processes whose command lines name this folder, as `[pid, line]`. */
  async function processes(pattern = /./) {
    return [...(await commandLines())].filter(([, line]) => line.includes(folder) && pattern.test(line));
  }

  function install(name, script) {
    writeFileSync(join(bin, name), `#!${process.execPath}\n${script}`, { mode: 0o755 });
  }

  onTestFinished(async () => {
    for (const child of children) child.kill('SIGKILL');
    for (const [pid] of await processes()) sendSignal(pid, 'SIGKILL');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });

  return {
    folder,
    home,
    env,
    install,
    processes,
    settings: () => parseEnv(readFileSync(join(home, 'neo4j.env'), 'utf8')),

    /** Puts the stand-in on PATH, and returns a reader of the calls that it has had. */
    installDocker() {
      install('docker', `import(${JSON.stringify(DOCKER)});`);
      env.STAND_IN_FOLDER = folder;
      writeFileSync(join(folder, 'calls'), '');
      return (verb) =>
        readFileSync(join(folder, 'calls'), 'utf8')
          .split('\n')
          .flatMap((line) => (line ? [JSON.parse(line)] : []))
          .filter(({ args }) => args[0] === verb);
    },

    /** Starts the command in a process group of its own, as a terminal would. */
    db(settings = {}) {
      const child = spawn(process.execPath, [MAIN, 'db'], {
        cwd: folder,
        env: { ...env, ...settings },
        detached: true,
      });
      children.push(child);
      const command = {
        output: '',
        exited: new Promise((resolve) => child.on('close', (code, signal) => resolve(code ?? signal))),
        async said(text) {
          await until(() => command.output.includes(text) || child.stdout.closed);
          if (!command.output.includes(text)) throw new Error(`It ended without "${text}":\n${command.output}`);
          return command;
        },
        ready: () => command.said('Press Ctrl-C to stop.'),
        /** Signals the whole group, and resolves with the exit code. */
        end(signal = 'SIGINT') {
          process.kill(-child.pid, signal);
          return command.exited;
        },
      };
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (command.output += text));
      return command;
    },
  };
}
