import type { Environment } from '../environment.js';
import { findJava, type Java } from './findJava.js';
import { installAdvice } from './installAdvice.js';
import { fetchJars, findMaven, hasJars, jarFolder } from './jars.js';
import { findPrograms, pathFolders, programFailure, runProgram } from './programs.js';
import { supportedJavas } from './version.js';

export interface JavaRoute {
  through: 'Java';
  version: string;
  java: Java;
  jars: string;
}

export interface DockerRoute {
  through: 'Docker';
  version: string;
  docker: string;
  rootless: boolean;
}

/** How to run this release of Neo4j here: through Java, after fetching its jars if need be, or else through Docker. */
export async function chooseRoute(
  version: string,
  env: Environment,
  say: (line: string) => void,
  signal?: AbortSignal,
): Promise<JavaRoute | DockerRoute> {
  const supported = supportedJavas(version);
  const java = await findJava(supported, env);
  if (java && java.major >= supported[0]) {
    const route: JavaRoute = { through: 'Java', version, java, jars: jarFolder(version, env) };
    const cached = await hasJars(route.jars);
    const maven = cached ? undefined : findMaven(env);
    if (maven) {
      say(`Fetching Neo4j ${version} with Maven, once, into ${route.jars}`);
      await fetchJars(version, { java, maven, env, signal });
    }
    if (cached || maven) {
      if (!supported.includes(java.major)) {
        say(
          `Neo4j ${version} supports Java ${supported.join(' or ')}, which is not installed. Trying Java ${java.major}.`,
        );
      }
      return route;
    }
  }
  const docker = findDocker(env);
  const engine = docker ? await runProgram(docker, ['info'], { env, signal }) : undefined;
  if (docker && engine?.ok)
    return { through: 'Docker', version, docker, rootless: /^ +rootless(: true)?$/m.test(engine.stdout) };
  throw programFailure(
    installAdvice({ version, supported, javaFound: java?.major, docker: docker ? 'not running' : 'missing' }),
  );
}

export function findDocker(env: Environment): string | undefined {
  return findPrograms('docker', pathFolders(env))[0];
}
