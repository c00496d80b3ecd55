import { availableParallelism } from 'node:os';
import { Command, InvalidArgumentError } from 'commander';
import { maxKByLambda, pointCounts, skylineOfMaxK } from '../../src/firmtruss/skyline.js';
import { counted } from '../../src/formats/report.js';
import { addFileFlags, type FileFlags, readFiles } from '../fileFlags.js';
import { progressBar } from '../progressBar.js';
import { addMergeFlag, type MergeFlag, withMerges } from '../queryFlags.js';

const EXAMPLES = `
Examples:
  firmtruss decompose edges.csv --map
  firmtruss decompose work.tsv lunch.tsv --json            one file per layer
  firmtruss decompose edges.txt.gz --columns source,target,layer`;

const MAP_WIDTH = 56;
const DEFAULT_THREADS = Math.min(8, availableParallelism());

export function decomposeCommand(): Command {
  const command = new Command('decompose')
    .description('find the largest k at each λ in graph files; needs no database')
    .argument('<files...>', 'edge and vertex tables, matrices, GraphML, JSON and more; also in archives')
    .option('--json', 'print the result as JSON')
    .option('--map', 'draw the (k, λ) that have a FirmTruss; on stderr with --json')
    .option('--threads <count>', 'the most threads to use; small graphs take one', threadCount, DEFAULT_THREADS)
    .addHelpText('after', EXAMPLES);
  return addFileFlags(addMergeFlag(command)).action(run);
}

function threadCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It takes a whole number, 1 or more.');
  return Number(text);
}

async function run(paths: string[], flags: FileFlags & MergeFlag & { map?: boolean; threads: number }): Promise<void> {
  const bar = progressBar();
  const read = await readFiles(paths, flags, bar);
  if (!read) return;
  const { graph } = withMerges(read.dataset, flags);
  const { decompose } = await import('../../src/firmtruss/decompose.js');
  const { helperThreads } = await import('../../src/service/threads/helperThreads.js');
  const start = performance.now();
  const skylines = decompose(graph, { ...bar, threads: helperThreads(flags.threads) });
  const seconds = Number(((performance.now() - start) / 1000).toFixed(4));
  bar.clear();

  const result = {
    vertexCount: graph.vertexCount - read.report.isolatedVertexCount,
    linkCount: graph.linkCount,
    edgeCount: graph.edgeCount,
    layerCount: graph.layerCount,
    maxKByLambda: maxKByLambda(pointCounts(skylines)),
    skylinePointCount: skylines.pointK.length,
    seconds,
  };
  if (flags.json) {
    process.stdout.write(`${JSON.stringify(result)}\n`);
    if (flags.map) process.stderr.write(`${firmnessMap(result.maxKByLambda)}\n`);
    return;
  }
  const corners = skylineOfMaxK(result.maxKByLambda).map(({ k, lambda }) => `(${k}, ${lambda})`);
  const lines = [
    [
      counted(result.vertexCount, 'vertex', 'vertices'),
      counted(result.linkCount, 'link'),
      counted(result.edgeCount, 'edge'),
      counted(result.layerCount, 'layer'),
    ].join(', '),
    `${counted(result.skylinePointCount, 'skyline point')}, found in ${seconds.toFixed(2)} s`,
    flags.map ? `\n${firmnessMap(result.maxKByLambda)}` : `Firmest (k, λ): ${corners.join(' ') || 'none'}`,
  ];
  process.stdout.write(`${lines.join('\n')}\n`);
}

/** The non-empty (k, λ) form a staircase. Each step is one row, however many λ it spans. */
export function firmnessMap(maxK: readonly number[]): string {
  const steps = skylineOfMaxK(maxK);
  if (steps.length === 0) return 'No (k, λ) has a FirmTruss.';
  const span = (low: number, high: number) => (low === high ? `${low}` : `${low}–${high}`);
  const scale = Math.min(1, MAP_WIDTH / (steps[0].k - 1));
  const rows = steps.map(({ k, lambda }, i) => [
    span(i === 0 ? 1 : steps[i - 1].lambda + 1, lambda),
    span(2, k),
    '█'.repeat(Math.ceil((k - 1) * scale)),
  ]);
  rows.unshift(['λ', 'k', 'has a FirmTruss']);
  const [left, middle] = [0, 1].map((column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map(([lambda, k, bar]) => `${lambda.padStart(left)}  ${k.padEnd(middle)}  ${bar}`).join('\n');
}
