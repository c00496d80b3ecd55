import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Environment } from '../environment.js';
import { findPrograms, pathFolders, runProgram } from './programs.js';

export interface Java {
  program: string;
  home: string;
  major: number;
}

/**
 * The first Java of a `supported` release, from `JAVA_HOME`, `PATH` and the usual install folders. Failing that, the
 * oldest that is new enough. Where all are too old, the newest of them, so that the caller can say so.
 */
export async function findJava(supported: readonly number[], env: Environment): Promise<Java | undefined> {
  const folders = [
    ...(env.JAVA_HOME ? [join(env.JAVA_HOME, 'bin')] : []),
    ...pathFolders(env),
    ...installedHomes(env).map((home) => join(home, 'bin')),
  ];
  const others: Java[] = [];
  for (const program of new Set(findPrograms('java', folders))) {
    const { ok, output } = await runProgram(program, ['-XshowSettings:properties', '-version'], { env });
    const major = Number(/java\.specification\.version = (?:1\.)?(\d+)/.exec(output)?.[1]);
    const home = /java\.home = (.+)/.exec(output)?.[1];
    if (!ok || !major || !home) continue;
    if (supported.includes(major)) return { program, home, major };
    others.push({ program, home, major });
  }
  others.sort((a, b) => a.major - b.major);
  return others.find(({ major }) => major > supported[0]) ?? others.at(-1);
}

function installedHomes(env: Environment): string[] {
  const own = [join(homedir(), '.sdkman', 'candidates', 'java'), join(homedir(), '.jdks')].flatMap(children);
  if (process.platform === 'win32') {
    const vendors = ['Eclipse Adoptium', 'Microsoft', 'Java', 'Amazon Corretto', 'Zulu'];
    return [...vendors.flatMap((vendor) => children(join(env.ProgramFiles ?? 'C:\\Program Files', vendor))), ...own];
  }
  if (process.platform === 'darwin') {
    const bundles = ['/', homedir()].flatMap((root) => children(join(root, 'Library/Java/JavaVirtualMachines')));
    const brewed = ['/opt/homebrew/opt', '/usr/local/opt'].flatMap(children).filter((home) => /openjdk/.test(home));
    return [...bundles.map((bundle) => join(bundle, 'Contents', 'Home')), ...brewed, ...own];
  }
  return [...['/usr/lib/jvm', '/usr/lib64/jvm', '/usr/java', '/opt/java'].flatMap(children), ...own];
}

function children(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}
