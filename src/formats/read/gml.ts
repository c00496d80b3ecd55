import { type DatasetBuilder, DIRECTIONS } from '../build/datasetBuilder.js';
import { Elements, type NodeField } from '../build/elements.js';
import { type InputText, wholeText } from '../input/inputText.js';
import { Tokens } from '../input/tokens.js';
import { type Format, withoutQuotes } from './format.js';

export const gml: Format = {
  names: ['gml'],
  recognises: (head) => /^\s*(?:(?:#|Creator\b|Version\b).*[\r\n]\s*){0,99}graph\s*\[(?!\s*[-.\d])/.test(head),
  read: readGml,
};

const TOKEN = /\s+|#.*|("[^"]*"|[[\]]|[^\s[\]"]+)/;
const ENTITIES: Record<string, string> = { quot: '"', amp: '&', lt: '<', gt: '>', apos: "'" };

async function readGml(text: InputText, builder: DatasetBuilder): Promise<void> {
  builder.file.format = 'GML';
  const tokens = new Tokens(builder.file.name, await wholeText(text), TOKEN);
  const elements = new Elements(builder, { numbered: true });
  while (tokens.next !== '') {
    if (takeKey(tokens) !== 'graph') {
      takeValue(tokens);
      continue;
    }
    tokens.expect('[');
    let directed = false;
    while (!tokens.skip(']')) {
      const { line } = tokens;
      const key = takeKey(tokens);
      if (key === 'directed') directed = takeValue(tokens) === '1';
      else if (key !== 'node' && key !== 'edge') takeValue(tokens);
      else {
        const fields = takeFields(tokens);
        const [id, source, target] = (key === 'node' ? ['id'] : ['id', 'source', 'target']).map((name) => {
          const value = fields.get(name)?.[1];
          fields.delete(name);
          return value ?? '';
        });
        if (key === 'node') elements.node(id, [...fields.values()], line);
        else elements.edge(source, target, new Map([...fields].map(([name, field]) => [name, field[1]])), line);
        if (key === 'edge' && directed) builder.drop(DIRECTIONS);
      }
    }
  }
  elements.finish();
}

function takeKey(tokens: Tokens): string {
  if (!/^[^"[\]]/.test(tokens.next)) throw tokens.unexpected('a key or "]"');
  return tokens.take();
}

/** Undefined for a list within brackets, such as `graphics`, which is passed over. */
function takeValue(tokens: Tokens): string | undefined {
  if (tokens.next === '' || tokens.next === ']') throw tokens.unexpected('a value');
  if (!tokens.skip('[')) return tokens.take();
  for (let depth = 1; depth > 0; ) {
    if (tokens.next === '') throw tokens.unexpected('"]"');
    const token = tokens.take();
    depth += token === '[' ? 1 : token === ']' ? -1 : 0;
  }
  return undefined;
}

/** networkx writes a list as a key that repeats. */
function takeFields(tokens: Tokens): Map<string, NodeField> {
  const lists = new Map<string, string[]>();
  tokens.expect('[');
  while (!tokens.skip(']')) {
    const [key, value] = [takeKey(tokens), takeValue(tokens)];
    if (value !== undefined) (lists.get(key) ?? lists.set(key, []).get(key))?.push(value);
  }
  const fieldOf = (name: string, values: string[]): NodeField => {
    const isText = (value: string) => value.startsWith('"') || !/^[+-]?(\.?\d|nan$|inf$)/i.test(value);
    if (values.length === 1) return [name, decoded(values[0]), isText(values[0]) ? 'text' : 'number'];
    const items = values.filter((value) => value !== '"_networkx_list_start"');
    return [name, JSON.stringify(items.map((value) => (isText(value) ? decoded(value) : Number(value)))), 'json'];
  };
  return new Map([...lists].map(([name, values]) => [name, fieldOf(name, values)]));
}

function decoded(value: string): string {
  return withoutQuotes(value).replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|(quot|amp|lt|gt|apos));/gi, (all, code, name) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] ?? all),
  );
}
