import { Command } from 'commander';
import { quote } from '../../src/core/error.js';
import { counted } from '../../src/formats/report.js';
import type { LinkInput } from '../../src/service/linking.js';
import type { Service } from '../../src/service/service.js';
import { describeGraph, type GraphDescription, withCounts } from '../graphDescription.js';

const DETAILS = `
The file holds a GraphLinkInput, or a list of them, as for \`serve --graphs\`. docs/linking.md has the fields.
  { "name": "people", "label": "Person", "keyProperty": "id", "layers": [{ "types": ["KNOWS"] }] }
Where one graph is refused, nothing changes. With "follow": true, the index is built too.

Examples:
  firmtruss link graphs.json
  firmtruss link graphs.json --replace     after editing the file; a graph that is the same keeps its index`;

const say = (line: string) => void process.stderr.write(`${line}\n`);

export function linkCommand(): Command {
  return new Command('link')
    .description('define graphs over nodes and relationships that are already in Neo4j')
    .argument('<file>', 'their definitions, in JSON')
    .option('--replace', 'relink those that are linked already, without a gap')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', DETAILS)
    .action(run);
}

async function run(path: string, flags: { json?: boolean; replace?: boolean }): Promise<void> {
  const { linkAll, readGraphsFile } = await import('../server/graphsFile.js');
  const inputs = readGraphsFile(path);
  const { withService } = await import('../withService.js');
  await withService(async (service, signal) => {
    await linkAll(service, path, inputs, { say, signal, replace: flags.replace });
    const graphs: Required<GraphDescription>[] = [];
    for (const input of inputs) graphs.push(await finish(service, input, signal));
    process.stdout.write(flags.json ? `${JSON.stringify(graphs)}\n` : graphs.map(sentenceOf).join(''));
  });
}

/** Tells what linking found, and builds the index of a graph that is followed, or had one before. */
async function finish(service: Service, { name }: LinkInput, signal: AbortSignal) {
  const version = await service.graph(name, signal);
  const { summary } = version.state;
  for (const { count, reason } of summary.leftOut) say(`${quote(name)} leaves out ${count}: ${reason}`);
  for (const warning of summary.warnings) say(`${quote(name)}: ${warning}`);
  const { follow, indexStorage } = version.definition;
  if ((follow || version.state.index) && indexStorage === 'NODES' && !service.indexes.usable(version)?.fresh) {
    const job = await service.jobs.end((await service.indexes.build(version)).id, signal);
    if (job?.error) {
      say(`firmtruss: ${quote(name)} is linked, but its index is not built. ${job.error}`);
      process.exitCode = 1;
    }
  }
  return withCounts(await describeGraph(service, await service.graph(name, signal), signal), summary);
}

function sentenceOf({ name, vertexCount, edgeCount, layerCount }: Required<GraphDescription>): string {
  const counts = [counted(vertexCount, 'vertex', 'vertices'), counted(edgeCount, 'edge'), counted(layerCount, 'layer')];
  return `Linked ${quote(name)}: ${counts.join(', ')}.\n`;
}
