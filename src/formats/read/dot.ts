import { type DatasetBuilder, DIRECTIONS } from '../build/datasetBuilder.js';
import { Elements, type Fields } from '../build/elements.js';
import { wholeText } from '../input/inputText.js';
import { Tokens } from '../input/tokens.js';
import { MAX_DEPTH } from '../limits.js';
import { type Format, withoutQuotes } from './format.js';

export const dot: Format = {
  names: ['dot'],
  recognises: (head) =>
    /^\s*(strict\s+)?(di)?graph\b\s*(("[^"]*"|[^\s{",]+)\s*)?\{(?!['}])/i.test(
      head.slice(0, 4096).replace(COMMENTS, ''),
    ),
  async read(text, builder) {
    builder.file.format = 'DOT';
    const source = await wholeText(text);
    new DotParser(new Tokens(builder.file.name, source, TOKEN), source.length, builder).graphs();
  },
};

const COMMENTS = /\/\*[\s\S]*?\*\/|(?:\/\/|#).*/g;
const TOKEN = new RegExp(
  String.raw`\s+|${COMMENTS.source}|("[^"\\]*(?:\\[\s\S][^"\\]*)*"|<(?:[^<>]|<[^<>]*>)*>|--|->|-?[\w.\u00a1-\uffff]+|[{}[\]=;,:+])`,
);
const DRAWING = ['color', 'fillcolor', 'fontcolor', 'fontname', 'fontsize', 'shape', 'style', 'pos', 'width', 'height'];
/** `{a b} -- {c d}` multiplies, so a short file could name billions of edges. */
const MOST_EDGES_PER_CHARACTER = 100;

/** Graphviz's language. */
class DotParser {
  private readonly elements: Elements;
  /** Node → its attributes, of which the last stands. */
  private readonly nodes = new Map<string, { fields: Map<string, string>; line: number }>();
  private room: number;

  constructor(
    private readonly tokens: Tokens,
    length: number,
    private readonly builder: DatasetBuilder,
  ) {
    this.elements = new Elements(builder, { drawing: DRAWING });
    this.room = MOST_EDGES_PER_CHARACTER * length;
  }

  graphs(): void {
    const { tokens, elements } = this;
    while (tokens.next !== '') {
      tokens.skip('strict');
      if (!tokens.skip('digraph')) tokens.expect('graph');
      if (tokens.next !== '{') this.id();
      this.block(new Map(), 0);
      tokens.skip(';');
    }
    for (const [id, { fields, line }] of this.nodes)
      elements.node(
        id,
        [...fields].filter(([, text]) => text !== '\\N'),
        line,
      );
    elements.finish();
  }

  /** Returns the nodes that it names. */
  private block(inherited: Fields, depth: number): string[] {
    const { tokens } = this;
    if (depth === MAX_DEPTH) throw this.builder.overLimit(`Subgraphs can nest ${MAX_DEPTH} deep at most.`, tokens.line);
    const named = new Set<string>();
    let edgeDefaults = inherited;
    tokens.expect('{');
    while (!tokens.skip('}')) {
      if (tokens.skip(';') || tokens.skip(',')) continue;
      if (tokens.skip('edge')) edgeDefaults = this.attributes(edgeDefaults);
      else if (tokens.skip('node') || tokens.skip('graph')) this.attributes(new Map());
      else for (const node of this.statement(edgeDefaults, depth)) named.add(node);
    }
    return [...named];
  }

  private statement(edgeDefaults: Fields, depth: number): string[] {
    const { tokens, builder } = this;
    const { line } = tokens;
    const chain = [this.end(edgeDefaults, depth)];
    if (tokens.skip('=')) {
      this.id();
      return [];
    }
    const directed = tokens.next === '->';
    while (tokens.skip('--') || tokens.skip('->')) chain.push(this.end(edgeDefaults, depth));
    const fields = this.attributes(chain.length > 1 ? edgeDefaults : new Map());
    for (const id of chain.length === 1 ? chain[0] : []) {
      const node = this.nodes.get(id) ?? { fields: new Map(), line };
      this.spend(fields.size);
      for (const [name, text] of fields) node.fields.set(name, text);
      this.nodes.set(id, node);
    }
    for (let i = 1; i < chain.length; i++) {
      const count = chain[i - 1].length * chain[i].length;
      this.spend(count * (1 + fields.size));
      for (const from of chain[i - 1]) for (const to of chain[i]) this.elements.edge(from, to, fields, line);
      if (directed) builder.drop(DIRECTIONS, count);
    }
    return chain.flat();
  }

  private end(edgeDefaults: Fields, depth: number): string[] {
    const { tokens } = this;
    if (tokens.skip('subgraph') && tokens.next !== '{') this.id();
    if (tokens.next === '{') return this.block(edgeDefaults, depth + 1);
    const id = this.id();
    while (tokens.skip(':')) this.id();
    return [id];
  }

  private attributes(defaults: Fields): Fields {
    const { tokens } = this;
    if (tokens.next !== '[') return defaults;
    this.spend(defaults.size);
    const fields = new Map(defaults);
    while (tokens.skip('[')) {
      while (!tokens.skip(']')) {
        if (!tokens.skip(',') && !tokens.skip(';')) fields.set(this.id(), tokens.skip('=') ? this.id() : 'true');
      }
    }
    return fields;
  }

  private id(): string {
    const { tokens } = this;
    let text = '';
    do {
      if (/^([{}[\]=;,:+]|--|->|)$/.test(tokens.next)) throw tokens.unexpected('a name');
      text += withoutQuotes(tokens.take()).replace(/\\(")|\\\r?\n/g, '$1');
    } while (tokens.skip('+'));
    return text;
  }

  private spend(count: number): void {
    this.room -= count;
    if (this.room < 0) throw this.builder.overLimit('Its subgraphs multiply to too many edges.', this.tokens.line);
  }
}
