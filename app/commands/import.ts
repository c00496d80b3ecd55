import { Command } from 'commander';
import { quote } from '../../src/core/error.js';
import { counted } from '../../src/formats/report.js';
import { addFileFlags, type FileFlags, inputFile, readFiles, readOptionsOf } from '../fileFlags.js';
import { progressBar } from '../progressBar.js';

const EXAMPLES = `
Examples:
  firmtruss import office edges.csv people.csv
  firmtruss import dblp dblp.txt.gz --replace
  firmtruss import rm RM.txt --attributes RM_attributes.txt`;

type Flags = FileFlags & { replace?: boolean; force?: boolean; index: boolean };

export function importCommand(): Command {
  const command = new Command('import')
    .description('read graph files into Neo4j, with the index; all or nothing')
    .argument('<graph>', 'the name of the new graph')
    .argument('<files...>', 'edge and vertex tables, matrices, GraphML, JSON and more; also in archives')
    .option('--replace', 'take the place of an imported or created graph of that name')
    .option(
      '--force',
      'replace it even where other relationships or linked graphs depend on its nodes, or a constraint forbids the new ones its label',
    )
    .option('--no-index', 'do not build the index')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES);
  return addFileFlags(command).action(run);
}

async function run(graph: string, paths: string[], flags: Flags): Promise<void> {
  const bar = progressBar();
  if (flags.dryRun) return void (await readFiles(paths, flags, bar));
  const options = { replace: flags.replace === true, force: flags.force === true, index: flags.index };
  const request = { graph, options, files: paths.map(inputFile), read: readOptionsOf(flags) };
  const { withService } = await import('../withService.js');
  const { edgeCountOf } = await import('../../src/service/service.js');

  await withService(async (service, signal) => {
    const earlier = await service.jobs.underWay(graph, 'IMPORT');
    if (earlier) {
      process.stderr.write(`Waiting for another import into ${quote(graph)} to end, or to be found dead.\n`);
      await service.jobs.end(earlier.id, signal);
    }
    await service.tidy();
    const { job, ended } = await service.changes.import(request, (update) => {
      if ('phase' in update) return bar.progress(update.phase, update.fraction);
      bar.clear();
      process.stderr.write(`${update.report}\n`);
    });
    const cancel = () => service.jobs.cancel(job.id).catch(() => {});
    if (signal.aborted) cancel();
    signal.addEventListener('abort', cancel);
    const failure = await ended;
    bar.clear();
    if (failure) {
      await service.jobs.forget(job.id);
      throw failure;
    }
    const version = await service.graph(graph);
    const { summary } = version.state;
    const result = {
      name: graph,
      label: version.definition.readableLabel,
      vertexCount: summary.vertexCount,
      linkCount: summary.linkCount,
      edgeCount: edgeCountOf(summary),
      layerCount: summary.layers.length,
      indexStatus: await service.indexes.status(version),
    };
    const counts = [
      counted(result.vertexCount, 'vertex', 'vertices'),
      counted(result.edgeCount, 'edge'),
      counted(result.layerCount, 'layer'),
    ];
    const text = `Imported ${quote(graph)} ${flags.index ? 'with' : 'without'} its index: ${counts.join(', ')}. In Cypher its nodes have the label ${result.label}.`;
    process.stdout.write(`${flags.json ? JSON.stringify(result) : text}\n`);
  });
}
