import { type Command, Option } from 'commander';
import type { WorkMonitor } from '../src/core/workMonitor.js';
import { type InputFile, parseReadOptions, READ_OPTIONS, type ReadOptions } from '../src/formats/readOptions.js';
import { describeReport, type ReadReport } from '../src/formats/report.js';
import type { Dataset } from '../src/graph/dataset.js';

/** What commander makes of the flags that `addFileFlags` adds, and the command's own `--json`. */
export type FileFlags = { [Field in Exclude<keyof ReadOptions, 'attributes'>]?: string | boolean } & {
  attributes?: string;
  dryRun?: boolean;
  json?: boolean;
};

/** The flags of every command that reads graph files. */
export function addFileFlags(command: Command): Command {
  const add = (flags: string, help: string) => command.addOption(new Option(flags, help).helpGroup('Reading files:'));
  add('--attributes <file>', 'a vertex table, or rows of `key [x, y, …]`');
  add('--dry-run', 'say how the files are understood, and stop');
  for (const { name, value, help } of READ_OPTIONS) add(value ? `--${name} <${value}>` : `--${name}`, help);
  add('--no-siblings', 'do not look for the node and layer tables beside a .edges file');
  return command;
}

/**
 * Reads the files, and says on stderr how they were understood. With `--dry-run` that report is the result: it goes
 * to stdout, as JSON with `--json`, and the command has nothing more to do, so this returns null.
 */
export async function readFiles(
  paths: readonly string[],
  flags: FileFlags,
  monitor: WorkMonitor & { clear?(): void },
): Promise<{ dataset: Dataset; report: ReadReport } | null> {
  const options = readOptionsOf(flags);
  const { readDataset } = await import('../src/formats/readDataset.js');
  const read = await readDataset(paths.map(inputFile), options, monitor).finally(() => monitor.clear?.());
  const text = flags.dryRun && flags.json ? JSON.stringify(read.report) : describeReport(read.report);
  (flags.dryRun ? process.stdout : process.stderr).write(`${text}\n`);
  return flags.dryRun ? null : read;
}

export function readOptionsOf(flags: FileFlags): ReadOptions {
  const given = READ_OPTIONS.flatMap(({ name, field }) =>
    flags[field] === undefined ? [] : [[name, `${flags[field]}`]],
  );
  const options = parseReadOptions(Object.fromEntries(given));
  options.siblings = flags.siblings !== false;
  if (flags.attributes !== undefined) options.attributes = inputFile(flags.attributes);
  return options;
}

export function inputFile(path: string): InputFile {
  return { path, name: path };
}
