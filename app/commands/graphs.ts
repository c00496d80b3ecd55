import { Command } from 'commander';
import { FirmTrussError, quote } from '../../src/core/error.js';
import { describeGraph, type GraphDescription, withCounts } from '../graphDescription.js';

const EXAMPLES = `
Counting reads the whole of a graph that other programs may have changed.

Examples:
  firmtruss graphs
  firmtruss graphs --no-counts --json`;

const COLUMNS: Record<string, (graph: GraphDescription) => string | number | undefined> = {
  NAME: ({ name }) => name,
  ORIGIN: ({ origin }) => origin,
  LABEL: ({ label }) => label,
  // An index in memory is each server's own, so its status is not known here.
  INDEX: ({ indexStatus, indexStorage }) => indexStatus ?? indexStorage,
  VERTICES: ({ vertexCount }) => vertexCount,
  EDGES: ({ edgeCount }) => edgeCount,
  LAYERS: ({ layerCount }) => layerCount,
};

export function graphsCommand(): Command {
  return new Command('graphs')
    .description('list the graphs in Neo4j')
    .option('--no-counts', 'leave out the counts of vertices, edges and layers')
    .option('--json', 'print the list as JSON')
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(flags: { counts: boolean; json?: boolean }): Promise<void> {
  const { withService } = await import('../withService.js');
  await withService(async (service, signal) => {
    const graphs: GraphDescription[] = [];
    for (const version of await service.graphs(signal)) {
      let graph = await describeGraph(service, version, signal);
      try {
        if (flags.counts) graph = withCounts(graph, await service.summary(version, 0, signal));
      } catch (error) {
        // A graph that cannot be read, as with a repeated key, is the one that its owner is looking for.
        if (signal.aborted || !(error instanceof FirmTrussError)) throw error;
        process.stderr.write(`firmtruss: ${quote(graph.name)} cannot be counted. ${error.message}\n`);
        process.exitCode = 1;
      }
      graphs.push(graph);
    }
    if (flags.json) process.stdout.write(`${JSON.stringify(graphs)}\n`);
    else if (graphs.length > 0) process.stdout.write(tableOf(graphs));
    else process.stderr.write('There are no graphs. Add one with `firmtruss import` or `firmtruss link`.\n');
  });
}

function tableOf(graphs: readonly GraphDescription[]): string {
  const columns = Object.entries(COLUMNS).flatMap(([heading, read]) => {
    const values = graphs.map(read);
    if (values.every((value) => value === undefined)) return [];
    const cells = [heading, ...values.map((value) => printable(String(value ?? '?')))];
    const width = cells.reduce((most, cell) => Math.max(most, cell.length), 0);
    const numeric = values.some((value) => typeof value === 'number');
    return [cells.map((cell) => (numeric ? cell.padStart(width) : cell.padEnd(width)))];
  });
  const rows = columns[0].map((_, row) => columns.map((cells) => cells[row]).join('  '));
  return rows.map((row) => `${row.trimEnd()}\n`).join('');
}

/** A name may hold a line break, or an instruction to the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
