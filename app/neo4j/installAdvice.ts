import { readFileSync } from 'node:fs';

export interface Lack {
  version: string;
  /** The Java releases that it supports, the oldest first. */
  supported: readonly number[];
  /** The Java that would be used, or else the newest that is installed. */
  javaFound?: number;
  docker: 'missing' | 'not running';
}

/** What to install, on this operating system, when Neo4j can be started neither through Java nor through Docker. */
export function installAdvice(lack: Lack, platform = process.platform, osRelease = readOsRelease()): string {
  const { version, supported, javaFound } = lack;
  const [javaNeeded] = supported;
  const hasJava = javaFound !== undefined && javaFound >= javaNeeded;
  const java = javaFound === undefined ? 'Java is not installed' : `the newest Java here is ${javaFound}`;
  const command = installCommand(hasJava ? undefined : javaNeeded, platform, osRelease);
  const wanted = hasJava ? 'Maven' : `Java ${supported.join(' or ')} and Maven`;
  return [
    `Cannot start Neo4j ${version}: ${hasJava ? 'Maven, which fetches it, is not installed' : java}, and Docker is ${
      lack.docker === 'missing' ? 'not installed' : 'not running'
    }. Do one of these:`,
    `  - Install ${wanted}${command ? `: ${command}` : '.'}`,
    `  - ${lack.docker === 'missing' ? 'Install and start Docker: https://docs.docker.com/get-docker/' : 'Start Docker.'}`,
    '  - Use a Neo4j of your own: set NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD.',
  ].join('\n');
}

/** Installs Maven, and the given Java if any. */
function installCommand(java: number | undefined, platform: string, osRelease: string): string | undefined {
  const line = (installer: string, javaPackage: string) => `${installer} ${java ? `${javaPackage} ` : ''}maven`;
  if (platform === 'darwin') return line('brew install', 'openjdk@21');
  if (platform === 'win32') return line('choco install', 'temurin21');
  const family = [...osRelease.matchAll(/^ID(?:_LIKE)?=(.*)$/gm)].map((match) => match[1]).join(' ');
  if (/debian|ubuntu/.test(family)) {
    // Debian ships one Java per release: 17 up to Debian 12, and 21 since.
    const only21 = /^ID=debian$/m.test(osRelease) && !/^VERSION_ID="?1[012]\b/m.test(osRelease);
    return line('sudo apt install', `openjdk-${only21 ? 21 : java}-jre-headless`);
  }
  if (/suse/.test(family)) return line('sudo zypper install', 'java-21-openjdk-headless');
  if (/fedora|rhel|centos/.test(family)) return line('sudo dnf install', 'java-21-openjdk-headless');
  if (/\barch\b/.test(family)) return line('sudo pacman -S', 'jdk21-openjdk');
  if (/alpine/.test(family)) return line('apk add', 'openjdk21-jre-headless');
  return undefined;
}

function readOsRelease(): string {
  try {
    return readFileSync('/etc/os-release', 'utf8');
  } catch {
    return '';
  }
}
