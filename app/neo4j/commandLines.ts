import { readdir, readFile } from 'node:fs/promises';
import { runProgram } from './programs.js';

/** The command line of every process, or of one, by process id, with a space between arguments. */
export async function commandLines(pid?: number, platform = process.platform): Promise<Map<number, string>> {
  const lines = new Map<number, string>();
  if (platform === 'linux') {
    const pids = pid ? [pid] : (await readdir('/proc')).map(Number).filter(Number.isInteger);
    for (const each of pids) {
      const line = await readFile(`/proc/${each}/cmdline`, 'utf8').catch(() => '');
      if (line) lines.set(each, line.replaceAll('\0', ' ').trimEnd());
    }
    return lines;
  }
  const listing = platform === 'win32' ? await listOnWindows(pid) : await listWithPs(pid);
  for (const [, each, line] of listing.matchAll(/^ *(\d+) (.*)/gm)) lines.set(Number(each), line);
  return lines;
}

async function listWithPs(pid?: number): Promise<string> {
  return (await runProgram('/bin/ps', [...(pid ? ['-p', `${pid}`] : ['-A']), '-ww', '-o', 'pid=', '-o', 'args=']))
    .stdout;
}

async function listOnWindows(pid?: number): Promise<string> {
  const script = `[Console]::OutputEncoding = [Text.Encoding]::UTF8
    Get-CimInstance Win32_Process ${pid ? `-Filter 'ProcessId=${pid}'` : ''} |
    ForEach-Object { '{0} {1}' -f $_.ProcessId, $_.CommandLine }`;
  return (await runProgram('powershell', ['-NoProfile', '-Command', script])).stdout.replaceAll('"', '');
}
