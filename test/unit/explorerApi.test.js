// Holds explorer/api to the schema. Each function's queries run on the schema itself, with made-up values for fields,
// and what the function then returns must compile as its declared type.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { plugin as schemaTypes } from '@graphql-codegen/typescript';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseView } from '../../explorer/state/fragment.ts';
import { KINDS } from '../../explorer/state/view.ts';
import { schemaText } from '../support/releases.js';

// The copy that the plugin uses. For an import, vitest would load a second one.
const { buildSchema, getNamedType, getNullableType, graphql, isEnumType, isListType, parse, validate } = createRequire(
  import.meta.url,
)('graphql');

const ROOT = join(import.meta.dirname, '../..');
const API = join(ROOT, 'explorer/api');
const schema = buildSchema(schemaText(ROOT));

const VIEW = parseView(
  'graph=g&query=a&k=3&lambda=1&layer=x&p=-Infinity&within=MAXIMAL&similarity=JACCARD&attribute=b',
);
const SLICED = parseView(
  'graph=g&query=a&period=2024-01-01..&date=at&dateFormat=dd/MM/yyyy&merge=["x","y"]&distance=HOPS',
);
const VIEWS = [...KINDS.map((kind) => ({ ...VIEW, kind })), SLICED];
const MORE = { nodes: [], pageInfo: { hasNextPage: true, endCursor: 'c' } };
const FOUND = { id: 'id', isGroup: false, members: MORE, links: MORE };
const LINK = { name: 'g', label: 'L', keyProperty: 'id', layers: [] };

/** For each exported function, lists of arguments to call it with. None where it sends no query of its own. */
const CALLS = {
  database: {
    readCatalog: [[]],
    describeTypes: [[['T']]],
    findWays: [[['L']]],
    readDefinition: [['g']],
    previewLink: [[LINK]],
    linkGraph: [
      ['graphLink', LINK],
      ['graphRelink', LINK],
    ],
  },
  graphs: {
    inGraph: [],
    listGraphs: [[]],
    deleteGraph: [['g', true]],
    describeGraph: [['g']],
    describeState: [['g']],
  },
  jobs: {
    isUnderWay: [],
    listImportsUnderWay: [[]],
    describeJob: [['1']],
    buildIndex: [['g']],
    cancelJob: [['1']],
  },
  vertices: {
    labelOf: [],
    findVertices: [['g', 'a', 20]],
    suggestVertices: [['g'], ['g', { status: 'FRESH', maxKByLambda: [3] }]],
    describeVertex: [['g', 'a']],
    nameVertices: [['g', ['a', 'b']]],
    withNames: [['g', '"a" is a member.']],
    describeLink: [[SLICED, ['a', 'b'], 20]],
  },
  upload: { previewUpload: [], startImport: [] },
  viewer: { describeViewer: [[]] },
  paging: { PAGE_INFO: [], readPages: [] },
  saved: {
    listSaved: [['g']],
    savedMembers: [['g', 'text']],
    savedQuery: [['g', 'text']],
    saveCommunity: [['1', 'n']],
    unsaveCommunity: [['g', 'n']],
  },
  slices: { field: [], sliceField: [], inScope: [], listDateProperties: [['g']], listDateRanges: [['g']] },
  search: {
    searchField: [],
    searchText: [],
    search: VIEWS.map((view) => [view]),
    measure: [
      ['1', 'diameter'],
      ['1', 'homophily'],
    ],
    explain: [[VIEW, 'a']],
    countMembers: [[VIEW]],
    listMembers: VIEWS.map((view) => [view]),
    exportText: VIEWS.map((view) => [view, 'CSV']),
    readAll: [
      [VIEW, FOUND],
      [VIEWS[0], { ...FOUND, isGroup: true, members: { nodes: [], pageInfo: {} } }],
    ],
    querySkyline: [[SLICED]],
    topCommunities: [[{ ...VIEW, size: 9 }, 12]],
  },
};

/** The explorer's types that go into a request, each under the schema's name for it. */
const INPUTS = {
  database: ['GraphLinkInput', 'LayerInput', 'VertexKind', 'Condition', 'Hop'],
  search: ['ExportFormat'],
};

const SCALARS = { ID: 'id', String: 'text', Int: 3, Float: 0.5, Boolean: false, JSON: { any: 1 } };
const ENUM_SIZE = Math.max(
  ...Object.values(schema.getTypeMap())
    .filter(isEnumType)
    .map((type) => type.getValues().length),
);
const load = (file) => import(join(API, `${file}.ts`));

/** Over all rounds, an enum takes each of its values. */
function madeUp({ returnType, fieldName }, round) {
  const type = getNamedType(returnType);
  const value = isEnumType(type) ? type.getValues()[round % type.getValues().length].name : (SCALARS[type.name] ?? {});
  if (fieldName === 'userErrors') return [];
  return isListType(getNullableType(returnType)) ? [value] : value;
}

test('every exported function is listed here', async () => {
  const files = readdirSync(API)
    .map((file) => file.replace(/\.ts$/, ''))
    .filter((file) => file !== 'client');
  for (const file of files)
    expect(Object.keys(CALLS[file] ?? {}).sort(), file).toEqual(Object.keys(await load(file)).sort());
});

test('the query that it offers for pasting is valid', async () => {
  const { searchText } = await load('search');
  for (const view of VIEWS) expect(validate(schema, parse(searchText(view)))).toEqual([]);
});

test('its queries are valid, and its types are those of their results and inputs', async () => {
  let round;
  vi.stubGlobal('sessionStorage', { getItem: () => null });
  vi.stubGlobal('fetch', async (_, { body }) => {
    const { query: source, variables: variableValues } = JSON.parse(body);
    const fieldResolver = (...args) => madeUp(args[3], round);
    return Response.json(await graphql({ schema, source, variableValues, fieldResolver }));
  });
  onTestFinished(() => vi.unstubAllGlobals());

  const lines = new Set(["import type * as schema from './schema.js';"]);
  for (const [file, calls] of Object.entries(CALLS)) {
    const functions = await load(file);
    lines.add(`import type * as ${file} from ${JSON.stringify(join(API, `${file}.js`))};`);
    for (const type of INPUTS[file] ?? [])
      lines.add(`(given: ${file}.${type}): Sent<${file}.${type}, schema.${type}> => given;`);
    for (const [name, argumentLists] of Object.entries(calls)) {
      for (round = 0; round < ENUM_SIZE; round++) {
        for (const args of argumentLists) {
          const result = JSON.stringify(await functions[name](...args));
          lines.add(`(): Awaited<ReturnType<typeof ${file}.${name}>> => (${result});`);
        }
      }
    }
  }
  // A plain assignment would let a field through that the schema's input lacks.
  lines.add('type Sent<Ours, Theirs> = Theirs & Partial<Record<Exclude<keyof Ours, keyof Theirs>, never>>;');

  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { prepend, content } = await schemaTypes(schema, [], { enumsAsTypes: true });
  writeFileSync(join(folder, 'schema.ts'), [...prepend, content].join('\n'));
  writeFileSync(join(folder, 'results.ts'), [...lines].join('\n'));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ extends: join(ROOT, 'explorer/tsconfig.json') }));
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--project', folder, '--pretty'];
  const { status, stdout } = spawnSync(process.execPath, tsc, { encoding: 'utf8' });
  expect(status, stdout).toBe(0);
});
