import { createWriteStream } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Command, Option } from 'commander';
import { badInput, quote } from '../../src/core/error.js';
import type { ExportFormat } from '../../src/formats/writeGraph.js';
import type { GraphVersion, Service } from '../../src/service/service.js';
import type { OnUpdate } from '../../src/service/threads/taskContext.js';
import { progressBar } from '../progressBar.js';
import { addQueryFlags, NO_COMMUNITY, type QueryFlags, queryOf } from '../queryFlags.js';

const EXAMPLES = `
Examples:
  firmtruss export office -o office.graphml                  the whole graph, with its skylines
  firmtruss export office --query ann,bob -o team.csv        a community
  firmtruss export office --query ann -k 4 --format cytoscape > team.json`;

const FORMATS: Record<string, ExportFormat> = { csv: 'CSV', graphml: 'GRAPHML', cytoscape: 'CYTOSCAPE_JSON' };
const BY_EXTENSION: Record<string, string> = {
  '.graphml': 'graphml',
  '.xml': 'graphml',
  '.json': 'cytoscape',
  '.cyjs': 'cytoscape',
};

type Flags = QueryFlags & { format?: string; output?: string };

export function exportCommand(): Command {
  const command = new Command('export')
    .description('write a graph in Neo4j with its skylines, or one community, to a file')
    .argument('<graph>', "the graph's name")
    .addOption(
      new Option('--format <name>', "default: by the file's extension, or else csv").choices(Object.keys(FORMATS)),
    )
    .option('-o, --output <file>', 'default: stdout')
    .addHelpText('after', EXAMPLES);
  return addQueryFlags(command).action(run);
}

async function run(graph: string, flags: Flags): Promise<void> {
  const format = FORMATS[flags.format ?? BY_EXTENSION[extname(flags.output ?? '').toLowerCase()] ?? 'csv'];
  const search = queryOf(flags);
  if (search.query.length === 0 && [search.k, search.lambda, search.layers].some((value) => value != null)) {
    throw badInput('-k, --lambda and --layers choose a community, so they need --query.');
  }
  const { withService } = await import('../withService.js');
  await withService(async (service, signal) => {
    const version = await service.slices.take(await service.graph(graph, signal), { merge: flags.merge }, signal);
    const chunks =
      search.query.length > 0
        ? await communityText(service, version, search, format, signal)
        : await graphText(service, version, format, signal);
    if (!chunks) process.exitCode = NO_COMMUNITY;
    else if (flags.output === undefined) await pipeline(chunks, process.stdout, { end: false });
    else await writeWhole(flags.output, chunks);
  });
}

async function graphText(
  service: Service,
  version: GraphVersion,
  format: ExportFormat,
  signal: AbortSignal,
): Promise<Iterable<string>> {
  const { writeGraph } = await import('../../src/formats/writeGraph.js');
  const bar = progressBar();
  const onUpdate: OnUpdate = (update) => 'phase' in update && bar.progress(update.phase, update.fraction);
  const whole = service.executor.run(version, 'wholeGraph', null, { signal, passive: true, onUpdate });
  return writeGraph(format, (await whole.finally(bar.clear)).result);
}

async function communityText(
  service: Service,
  start: GraphVersion,
  search: ReturnType<typeof queryOf>,
  format: ExportFormat,
  signal: AbortSignal,
): Promise<string[] | null> {
  const { describeNoCommunity } = await import('../../src/search/explain.js');
  const { version, answer, reason } = await service.searches.search(start, { ...search, kind: 'CLOSEST' }, { signal });
  if (reason) process.stderr.write(`${describeNoCommunity(reason)}\n`);
  if (!answer) return null;
  return [(await service.executor.run(version, 'export', { answer, format }, { signal, passive: true })).result];
}

/** A file that is there already stays as it is, unless all of the new one could be written. */
async function writeWhole(path: string, chunks: Iterable<string>): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(path).catch(() => null);
  const partial = `${target}.${process.pid}.partial`;
  try {
    // A device or a pipe is written to, not replaced.
    if (existing && !existing.isFile()) return await pipeline(chunks, createWriteStream(path));
    await pipeline(chunks, createWriteStream(partial, { mode: existing?.mode }));
    await rename(partial, target);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    const { code, syscall } = error as NodeJS.ErrnoException;
    throw syscall ? badInput(`Cannot write ${quote(path)} (${code}).`) : error;
  }
}
