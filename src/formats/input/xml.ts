import { createRequire } from 'node:module';
import { badInput, FirmTrussError } from '../../core/error.js';
import { MAX_DEPTH, MAX_ROW_LENGTH, sizeInWords } from '../limits.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

export interface Tag {
  /** Without its namespace's prefix. */
  readonly name: string;
  readonly attributes: Attributes;
  readonly line: number;
  readonly parent: Tag | undefined;
  /** What it holds before any element within it. Complete when it closes. */
  text: string;
}

/** Loaded for the first XML file. */
const saxes = (): typeof import('saxes') => createRequire(import.meta.url)('saxes');

const TOO_LONG = `A tag or text is longer than the limit of ${sizeInWords(MAX_ROW_LENGTH)}.`;

/** The name of the first element, if the text starts as XML does. */
export function rootOf(head: string): string | undefined {
  if (!/^\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf|html)\b)/i.test(head)) return undefined;
  return /<(?:\w+:)?([a-z][\w.-]*)/i.exec(head.replace(/<!--.*?(-->|$)/gs, ''))?.[1] ?? '';
}

/** A parser that is fed in pieces, and holds only the open elements. */
export class XmlParser {
  private readonly parser = new (saxes().SaxesParser)();
  private sinceTag = 0;
  private started = false;

  constructor(
    private readonly name: string,
    visit: { open?(tag: Tag): void; close?(tag: Tag): void },
  ) {
    const { parser } = this;
    const path: Tag[] = [];
    let filling: Tag | undefined;
    const addText = (text: string) => {
      if (filling) filling.text += text;
      if (filling && filling.text.length > MAX_ROW_LENGTH) throw this.overLimit(TOO_LONG);
    };
    parser.on('error', ({ message }) => {
      const cause = message.replace(/^\d+:\d+: /, '').slice(0, 200);
      throw badInput(`${name}, line ${parser.line}: The XML is malformed: ${cause}`);
    });
    parser.on('doctype', (doctype) => {
      if (doctype.includes('<!ENTITY'))
        throw this.overLimit('The file declares XML entities, which are never expanded.');
    });
    parser.on('opentag', ({ name, attributes }) => {
      this.sinceTag = 0;
      if (path.length === MAX_DEPTH) throw this.overLimit(`Elements can nest ${MAX_DEPTH} deep at most.`);
      filling = {
        name: name.slice(name.indexOf(':') + 1),
        attributes,
        line: parser.line,
        parent: path.at(-1),
        text: '',
      };
      path.push(filling);
      visit.open?.(filling);
    });
    parser.on('closetag', () => {
      const tag = path.pop() as Tag;
      filling = undefined;
      visit.close?.(tag);
    });
    parser.on('text', addText);
    parser.on('cdata', addText);
  }

  write(text: string): void {
    const xml = this.started ? text : text.trimStart();
    this.started ||= xml !== '';
    if (this.sinceTag > MAX_ROW_LENGTH) throw this.overLimit(TOO_LONG);
    this.sinceTag += xml.length;
    this.parser.write(xml);
  }

  end(): void {
    this.parser.close();
  }

  /** All of a document, in chunks that are cut between characters. */
  async read(chunks: AsyncIterable<Buffer | string>): Promise<void> {
    for await (const chunk of chunks) this.write(chunk.toString());
    this.end();
  }

  private overLimit(cause: string): FirmTrussError {
    return new FirmTrussError('LIMIT_EXCEEDED', `${this.name}, line ${this.parser.line}: ${cause}`);
  }
}
