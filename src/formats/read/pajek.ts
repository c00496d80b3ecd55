import { FirmTrussError, quote } from '../../core/error.js';
import { type DatasetBuilder, DIRECTIONS, INTER_LAYER } from '../build/datasetBuilder.js';
import { Elements } from '../build/elements.js';
import { NUMERAL } from '../infer/sampleRows.js';
import { splitLines } from '../input/rows.js';
import { type Format, firstLine, withoutQuotes } from './format.js';

/** Pajek's networks and projects, and Infomap's multilayer extension of them. */
export const pajek: Format = {
  names: ['pajek'],
  recognises: (head) =>
    /^\*(network|vertices|nodes|intra|multilayer|multiplex|edges|arcs|links)\b/i.test(firstLine(head)),
  async read(text, builder) {
    builder.file.format = 'Pajek';
    const project = new Project(builder, (text.head.match(/^\*network\b/gim)?.length ?? 0) > 1);
    await splitLines(text, (content, line) => {
      if (/^([#%]|\/\*)/.test(content)) return;
      const words = (content.match(/"[^"]*"|\S+/g) ?? ['']).map(withoutQuotes);
      const fault = content.startsWith('*') ? project.open(words, line) : project.read(words, line);
      if (fault) builder.badRow(line, fault);
    });
    project.finish();
  },
};

/** How a vertex or a line is drawn. */
const DRAWING = /^([xy]_fact|s_size|phi|r|q|[ibl]?c|bw|l[apr]|lphi|fos|font|[wpsa]|ap|[hak][12])$/;
/** What a project holds beside its networks. */
const OTHER_OBJECTS = /^(partition|vector|permutation|cluster|hierarchy)$/;

class Project {
  private elements: Elements;
  private section = 'edges';
  private inNetwork = true;
  /** The layer of the lines that name no relation. */
  private network: string | undefined;
  private relation: string | undefined;
  private readonly relationNames = new Map<string, string>();
  /** In a two-mode network, the rows of a matrix are the first `rowCount` vertices, and its columns the rest. */
  private size = { vertexCount: 0, rowCount: 0 };
  private cellCount = 0;

  constructor(
    private readonly builder: DatasetBuilder,
    private several: boolean,
  ) {
    this.elements = new Elements(builder, { numbered: true });
  }

  open([heading, ...rest]: string[], line: number): undefined {
    this.endSection();
    const section = heading.slice(1).toLowerCase().replace(/:.*/, '');
    if (section === 'network') {
      this.elements.finish();
      this.elements = new Elements(this.builder, { numbered: true });
      this.network = this.several ? rest.join(' ').replace(/\.net$/i, '') : undefined;
      this.several = true;
      this.relationNames.clear();
    }
    if (section === 'network' || OTHER_OBJECTS.test(section)) this.inNetwork = section === 'network';
    else if (
      !/^(vertices|nodes|(edges|arcs)(list)?|links|bipartite|matrix|intra|inter|multilayer|multiplex)$/.test(section)
    ) {
      const cause = `The section ${quote(heading)} cannot be read.`;
      throw new FirmTrussError('UNSUPPORTED_FORMAT', this.builder.failure(cause, line).message);
    }
    if (section === 'vertices') this.size = { vertexCount: Number(rest[0]), rowCount: Number(rest[1]) || 0 };
    const [, number, name] = /:\s*(\d+)\s*(.*)/.exec([heading, ...rest].join(' ')) ?? [];
    if (name) this.relationNames.set(number, name);
    [this.section, this.relation, this.cellCount] = [section, number, 0];
  }

  read(words: string[], line: number): string | undefined {
    const { section, elements, builder } = this;
    if (!this.inNetwork) return undefined;
    const relation = /^\d+:$/.test(words[0]) ? words.shift()?.slice(0, -1) : this.relation;
    const layer = relation === undefined ? this.network : (this.relationNames.get(relation) ?? relation);
    if (section === 'matrix') {
      for (const word of words) this.addCell(word, line, layer);
      return undefined;
    }
    const needed = /^(vertices|nodes)$/.test(section)
      ? 1
      : section.endsWith('list')
        ? words.length
        : /^int/.test(section)
          ? 3
          : /^multi/.test(section)
            ? 4
            : 2;
    if (words.length < needed || !words.slice(0, needed).every((word) => /^\d+$/.test(word)))
      return `Expected ${needed} whole number${needed > 1 ? 's' : ''} first under *${section}, not ${quote(words.join(' '))}.`;
    const [a, b, c, d] = words;
    const edge = (from: string, to: string, layer: string | undefined) => {
      elements.edge(from, to, edgeFields(words.slice(needed)), line, layer);
      if (section.startsWith('arcs')) builder.drop(DIRECTIONS);
    };
    if (section === 'vertices' || section === 'nodes') elements.node(a, nodeFields(words), line);
    else if (section.endsWith('list')) for (const to of words.slice(1)) edge(a, to, layer);
    else if (section === 'intra') edge(b, c, a);
    else if (section === 'inter' || (needed === 4 && a !== c)) builder.drop(INTER_LAYER);
    else if (needed === 4) edge(b, d, a);
    else edge(a, b, layer);
    return undefined;
  }

  finish(): void {
    this.endSection();
    this.elements.finish();
  }

  private addCell(word: string, line: number, layer: string | undefined): void {
    const { vertexCount, rowCount } = this.size;
    const width = vertexCount - rowCount;
    if (!(width > 0)) throw this.builder.failure('A matrix needs *Vertices and their number above it.', line);
    const at = this.cellCount++;
    this.elements.cell(`${1 + Math.floor(at / width)}`, `${1 + rowCount + (at % width)}`, word, line, layer);
  }

  private endSection(): void {
    const { vertexCount, rowCount } = this.size;
    const expected = (rowCount || vertexCount) * (vertexCount - rowCount);
    if (this.section === 'matrix' && this.inNetwork && this.cellCount !== expected)
      throw this.builder.failure(`A matrix has ${this.cellCount} cells, but its vertices call for ${expected}.`);
  }
}

/** After the label come coordinates and a shape. networkx then adds attributes, as names and values. */
function nodeFields([, label = '', ...rest]: string[]): [string, string][] {
  const shape = rest.findIndex((word) => /^(ellipse|box|diamond|triangle|cross|empty)$/.test(word));
  return [['label', label], ...(shape < 0 ? [] : pairsIn(rest.slice(shape + 1)))];
}

function edgeFields(rest: string[]): Map<string, string> {
  const weighted = NUMERAL.test(rest[0] ?? '');
  const pairs = pairsIn(rest.slice(weighted ? 1 : 0)).map(
    ([name, text]) => [name === 'l' ? 'label' : name, text] as const,
  );
  return new Map(weighted ? [['weight', rest[0]], ...pairs] : pairs);
}

function pairsIn(words: string[]): [string, string][] {
  return words.flatMap((name, i) =>
    i % 2 === 0 && i + 1 < words.length && /^\p{L}/u.test(name) && !DRAWING.test(name) ? [[name, words[i + 1]]] : [],
  );
}
