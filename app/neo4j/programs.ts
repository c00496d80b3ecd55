import { spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { FirmTrussError } from '../../src/core/error.js';
import type { Environment } from '../environment.js';

const WINDOWS = process.platform === 'win32';

/** Every program of this name in `folders`, in their order. */
export function findPrograms(name: string, folders: readonly string[]): string[] {
  const files = WINDOWS ? [`${name}.exe`, `${name}.cmd`] : [name];
  return folders
    .filter(isAbsolute)
    .flatMap((folder) => files.map((file) => join(folder, file)))
    .filter(isProgram);
}

export function pathFolders(env: Environment): string[] {
  return (env.PATH ?? env.Path ?? '').split(delimiter);
}

export interface Outcome {
  ok: boolean;
  stdout: string;
  /** Standard output and standard error, as they came. */
  output: string;
}

/** Runs a program to its end. On `signal` it is killed with its children, and gone before the promise rejects. */
export async function runProgram(
  program: string,
  args: readonly string[],
  { env, cwd, signal }: { env?: Environment; cwd?: string; signal?: AbortSignal } = {},
): Promise<Outcome> {
  signal?.throwIfAborted();
  // Windows runs a batch file only through its shell. Maven is one, and gets fixed arguments.
  const shell = program.endsWith('.cmd');
  const child = spawn(shell ? `"${program}"` : program, args, {
    env,
    cwd,
    shell,
    detached: !WINDOWS && signal !== undefined,
    windowsHide: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const outcome = { ok: false, stdout: '', output: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => {
    outcome.stdout += text;
    outcome.output += text;
  });
  child.stderr.setEncoding('utf8').on('data', (text) => (outcome.output += text));
  child.on('error', (error) => (outcome.output += error.message));

  const kill = () => {
    if (child.pid === undefined) return;
    if (WINDOWS) spawn('taskkill', ['/pid', String(child.pid), '/t', '/f'], { windowsHide: true, stdio: 'ignore' });
    else sendSignal(-child.pid, 'SIGKILL');
  };
  signal?.addEventListener('abort', kill);
  outcome.ok = await new Promise((resolve) => child.on('close', (code) => resolve(code === 0)));
  signal?.removeEventListener('abort', kill);
  signal?.throwIfAborted();
  return outcome;
}

/** Whether there was a process of ours to take the signal. */
export function sendSignal(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}

/** An error that ends with the telling lines of a program's output. */
export function programFailure(message: string, output = ''): FirmTrussError {
  const lines = output.split(/\r?\n/).filter((line) => line.trim() && !/^\s+(at |\.\.\. )/.test(line));
  const errors = lines.filter((line) => /ERROR|^Caused by/.test(line));
  const shown = (errors.length > 0 ? errors.slice(0, 4) : lines.slice(-6)).map((line) => `  ${line.slice(0, 600)}`);
  return new FirmTrussError('DATABASE_UNAVAILABLE', [message, ...shown].join('\n'));
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
