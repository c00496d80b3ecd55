import { Command, Option } from 'commander';
import { counted, printable } from '../../src/formats/report.js';
import type { TopOptions } from '../../src/library/options.js';
import { checkTop } from '../../src/query/lists.js';
import { checkAtLeast } from '../../src/search/arguments.js';
import { addFileFlags, type FileFlags, readFiles } from '../fileFlags.js';
import { progressBar } from '../progressBar.js';
import { addLayerFlags, type LayerFlags, layersOf, NO_COMMUNITY, number, withMerges } from '../queryFlags.js';
import { points } from './searchResult.js';
import { csvRow, keyList } from './table.js';

const EXAMPLES = `
Examples:
  firmtruss top edges.csv                                      the best 20
  firmtruss top edges.csv --min-lambda 2 --first 500 --csv     rings that hold in two layers or more

The exit code is 3 where there is no community.`;

type Flags = FileFlags & LayerFlags & Omit<TopOptions, 'layers'> & { csv?: boolean };

const COLUMNS = ['rank', 'score', 'k', 'lambda', 'skyline', 'vertexCount', 'edgeCount', 'vertexKeys'] as const;

export function topCommand(): Command {
  const command = new Command('top')
    .description('list the strongest communities in graph files; needs no database')
    .argument('<files...>', 'edge tables, vertex tables, .mpx, GraphML or Cytoscape JSON; also gzipped')
    .option('--min-k <number>', 'the least k (default: 3)', number)
    .option('--min-lambda <number>', 'the least λ (default: 1)', number)
    .option('--max-size <number>', 'the most members of one community (default: 100)', number)
    .option('--first <number>', 'how many to list, or Infinity (default: 20)', number)
    .option('--json', 'print the list as JSON')
    .addOption(new Option('--csv', 'print the list as a table').conflicts('json'))
    .addHelpText('after', EXAMPLES);
  return addFileFlags(addLayerFlags(command)).action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const { minK, minLambda, maxSize, first } = flags;
  checkTop({ minK, minLambda, maxSize, skip: 0, count: 0 });
  if (first !== Infinity) checkAtLeast('first', first, 1);
  const bar = progressBar();
  const read = await readFiles(paths, flags, bar);
  if (!read) return;
  const { MultilayerGraph } = await import('../../src/library/multilayerGraph.js');
  const communities = [];
  try {
    const graph = new MultilayerGraph(withMerges(read.dataset, flags), bar);
    for (const community of await graph.topCommunities({ minK, minLambda, maxSize, first, layers: layersOf(flags) })) {
      const { k, lambda, vertexCount, linkCount, edgeCount, vertexKeys, layers } = community;
      const ranking = { score: await community.score(), k, lambda, skyline: community.skyline() };
      communities.push({ ...ranking, vertexCount, linkCount, edgeCount, vertexKeys, layers });
    }
  } finally {
    bar.clear();
  }

  if (communities.length === 0) process.exitCode = NO_COMMUNITY;
  const rows = communities.map((community, i) => ({ ...community, rank: i + 1, skyline: points(community.skyline) }));
  if (flags.json) process.stdout.write(`${JSON.stringify({ communities })}\n`);
  else if (flags.csv)
    process.stdout.write([COLUMNS, ...rows.map((row) => COLUMNS.map((name) => row[name]))].map(csvRow).join(''));
  else {
    const lines = rows.map(({ rank, score, skyline, vertexCount, vertexKeys }) => {
      const size = counted(vertexCount, 'vertex', 'vertices');
      return printable(`${rank}. score ${score.toFixed(2)}, ${size} at ${skyline}: ${keyList(vertexKeys)}`);
    });
    process.stdout.write(`${lines.join('\n') || 'No community.'}\n`);
  }
}
