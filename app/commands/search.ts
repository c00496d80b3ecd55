import { Command, InvalidArgumentError, Option } from 'commander';
import { badInput, quote } from '../../src/core/error.js';
import type { Search } from '../../src/library/answer.js';
import type { Group } from '../../src/library/group.js';
import type { MultilayerGraph } from '../../src/library/multilayerGraph.js';
import {
  ALGORITHMS,
  type AttributedOptions,
  CANDIDATES,
  type CommunityOptions,
  DISTANCES,
  EXPORT_FORMATS,
  SIMILARITIES,
} from '../../src/library/options.js';
import { checkFirmness } from '../../src/search/arguments.js';
import { checkLayers } from '../../src/search/memorySource.js';
import { loadEnvironment } from '../environment.js';
import { addFileFlags, type FileFlags, readFiles } from '../fileFlags.js';
import { progressBar } from '../progressBar.js';
import {
  addQueryFlags,
  NO_COMMUNITY,
  number,
  type QueryFlags,
  queryOf,
  split,
  whole,
  withMerges,
} from '../queryFlags.js';
import { describeGroup, describeResult, groupResultOf, resultOf } from './searchResult.js';
import { printTable } from './searchTable.js';

const EXAMPLES = `
Examples:
  firmtruss search edges.csv --query ann,bob                      k and λ are chosen
  firmtruss search edges.csv --query ann -k 4 --lambda 2 --json
  firmtruss search edges.csv --key "Lee, Ann" --explain bob       a key that holds a comma
  firmtruss search edges.csv people.csv --query ann --attributed -p -Infinity
  firmtruss search edges.csv --query ann --group                  the whole group, and its core
  firmtruss search edges.csv --query ann --merge Q1=jan,feb,mar   three layers as one
  firmtruss search edges.csv --queries suspects.txt --csv         a row for each line of that file

The exit code is 3 where there is no community, or no group in common. In a table, that is a row with its reason.`;

type Flags = FileFlags &
  QueryFlags &
  Pick<CommunityOptions, 'distance' | 'algorithm'> &
  Pick<AttributedOptions, 'p' | 'similarity' | 'within'> & {
    attributed?: boolean;
    maximal?: boolean;
    group?: boolean;
    queries?: string;
    truth?: string;
    csv?: boolean;
    skyline?: boolean;
    beta?: number;
    compare?: string[];
    explain?: string[];
    export?: (typeof EXPORT_FORMATS)[number];
  };

const ATTRIBUTED = ['attributed', 'p', 'similarity', 'within'] as const;
const MEASURES = ['beta', 'compare', 'explain'];
const NOT_IN_A_TABLE = [...MEASURES, 'skyline', 'export'];

export function searchCommand(): Command {
  const command = new Command('search')
    .description('find the community around some vertices in graph files; needs no database')
    .argument('<files...>', 'edge tables, vertex tables, .mpx, GraphML or Cytoscape JSON; also gzipped')
    .addHelpText('after', EXAMPLES);
  addQueryFlags(command);
  const add = (group: string, ...options: Option[]) => {
    for (const option of options) command.addOption(option.helpGroup(group));
  };
  add(
    'Kinds of search:',
    choice('--distance', DISTANCES, 'whether a change of layer costs a step').conflicts([...ATTRIBUTED, 'maximal']),
    choice('--algorithm', ALGORITHMS, 'all give the same answer').conflicts([...ATTRIBUTED, 'maximal']),
    new Option('--attributed', 'prefer members with like attributes; the next three imply it'),
    new Option('-p, --p <exponent>', 'of the mean similarity, from -Infinity to Infinity (default: 1)').argParser(
      number,
    ),
    choice('--similarity', SIMILARITIES, 'of attributes'),
    choice('--within', CANDIDATES, 'where attributed peeling starts'),
    new Option('--maximal', 'the whole connected FirmTruss; needs -k and --lambda').conflicts([...ATTRIBUTED]),
    new Option('--group', 'the whole group around the query, by a heuristic, and its exact core').conflicts([
      ...ATTRIBUTED,
      ...['k', 'lambda', 'distance', 'algorithm', 'maximal', 'skyline', 'beta', 'explain'],
    ]),
    new Option('--skyline', 'only list the strongest (k, λ) that have an answer').conflicts([
      ...ATTRIBUTED,
      ...MEASURES,
      ...['k', 'lambda', 'distance', 'algorithm', 'maximal', 'export'],
    ]),
  );
  add(
    'Output:',
    new Option('--json', 'print the result as JSON'),
    new Option('--explain <key>', 'say why this vertex is in or out; can be repeated').argParser(whole),
    new Option('--compare <keys>', 'measure the answer against a known group').argParser(split),
    new Option('--beta <number>', "the density's weight on layers (default: 1)").argParser(number),
    choice('--export', EXPORT_FORMATS, 'print only the community, as a graph file').conflicts([...MEASURES, 'json']),
  );
  add(
    'Many queries:',
    new Option('--queries <file>', 'a query on each line, with commas or spaces between its keys').conflicts([
      ...NOT_IN_A_TABLE,
      ...['query', 'key'],
    ]),
    new Option('--truth <file>', 'a known group on each line, to measure the answers against').conflicts(
      NOT_IN_A_TABLE,
    ),
    new Option('--csv', 'print a table with a row for each query').conflicts([...NOT_IN_A_TABLE, 'json']),
  );
  return addFileFlags(command).action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const { query, layers } = queryOf(flags);
  if (query.length === 0 && flags.queries === undefined && !flags.dryRun)
    throw badInput('Name the vertices to search around, as in --query ann,bob.');
  checkFirmness(flags.k, flags.lambda);
  if (flags.maximal && (flags.k == null || flags.lambda == null)) throw badInput('--maximal needs -k and --lambda.');
  const { readKeyLists, splitAtSpaces } = await import('./keyLists.js');
  const queries = flags.queries === undefined ? undefined : await readKeyLists(flags.queries);
  const truths = flags.truth === undefined ? undefined : await readKeyLists(flags.truth);
  const bar = progressBar();
  const read = await readFiles(paths, flags, bar);
  if (!read) return;
  const { MultilayerGraph } = await import('../../src/library/multilayerGraph.js');
  const dataset = withMerges(read.dataset, flags);
  const graph = new MultilayerGraph(dataset, bar);
  const print = (text: string) => {
    bar.clear();
    process.stdout.write(text);
  };

  try {
    const search = searchOf(graph, layers, flags);
    if (queries || truths || flags.csv) {
      // What would fail every row fails the command.
      if (layers) checkLayers(layers, dataset.layers);
      const isKey = (text: string) => dataset.keys.find(text) >= 0;
      const table = {
        queries: queries ? splitAtSpaces(queries, isKey) : [{ line: 1, keys: query }],
        truths: truths && splitAtSpaces(truths, isKey),
        ofGroups: flags.group ?? false,
        format: flags.csv ? 'CSV' : flags.json ? 'JSON' : 'TEXT',
      } as const;
      process.stderr.write(`${await printTable(table, search, print)}\n`);
      return;
    }
    if (flags.skyline) {
      const skyline = await graph.skyline({ query, layers });
      print(`${flags.json ? JSON.stringify({ skyline }) : describeResult({ skyline })}\n`);
      if (skyline.length === 0) process.exitCode = NO_COMMUNITY;
      return;
    }
    const found = await search(query);
    if ('core' in found) {
      if (!found.connected) process.exitCode = NO_COMMUNITY;
      if (flags.export) return print(found.export(flags.export));
      const result = groupResultOf(found, flags);
      return print(`${flags.json ? JSON.stringify(result) : describeGroup(result)}\n`);
    }
    if (!found.community) process.exitCode = NO_COMMUNITY;
    if (found.community && flags.export) return print(found.community.export(flags.export));
    const result = await resultOf(found, flags);
    bar.clear();
    const text = flags.json ? JSON.stringify(result) : describeResult(result);
    (flags.export ? process.stderr : process.stdout).write(`${text}\n`);
  } finally {
    bar.clear();
  }
}

/** The kind of search that the flags ask for. */
function searchOf(
  graph: MultilayerGraph,
  layers: string[] | undefined,
  flags: Flags,
): (query: readonly string[]) => Promise<Search | Group> {
  const { k, lambda, distance, algorithm, p, similarity, within } = flags;
  if (flags.maximal && k != null && lambda != null)
    return (query) => graph.maximalFirmTruss({ query, layers, k, lambda });
  if (ATTRIBUTED.some((flag) => flags[flag] !== undefined)) {
    if (graph.attributeNames.length === 0) throw badInput('The graph has no attributes to compare.');
    const options = { layers, k, lambda, p, similarity, within, workLimit: workLimit() };
    return (query) => graph.attributedCommunity({ query, ...options });
  }
  if (flags.attributes !== undefined && !flags.skyline)
    process.stderr.write('Attributes are compared only with --attributed.\n');
  if (flags.group) return (query) => graph.group({ query, layers });
  return (query) => graph.community({ query, layers, k, lambda, distance, algorithm });
}

function workLimit(): number | undefined {
  const text = loadEnvironment().FIRMTRUSS_MAX_ATTRIBUTED_WORK;
  if (!text) return undefined;
  if (Number(text) > 0) return Number(text);
  throw badInput(`FIRMTRUSS_MAX_ATTRIBUTED_WORK must be a number above 0, but is ${quote(text)}.`);
}

/** Takes the API's names in any case, and with `-` for `_`. */
function choice(flag: string, names: readonly string[], help: string): Option {
  const listed = names.map((name) => name.toLowerCase().replaceAll('_', '-')).join(', ');
  return new Option(`${flag} <name>`, `${help}: ${listed}`).argParser((text) => {
    const name = text.toUpperCase().replaceAll('-', '_');
    if (!names.includes(name)) throw new InvalidArgumentError(`It takes ${listed}.`);
    return name;
  });
}
