import { badInput, type FirmTrussError, quote } from '../../core/error.js';

/** The words and marks of a text, one at a time, for formats in which lines mean little. */
export class Tokens {
  /** The next token, or '' at the end. */
  next = '';
  /** Where `next` starts. */
  line = 1;
  private readonly pattern: RegExp;
  private linesInNext = 0;

  /** `pattern` matches at any place: a token as its first group, or something to pass over. */
  constructor(
    private readonly name: string,
    private readonly text: string,
    pattern: RegExp,
  ) {
    this.pattern = new RegExp(pattern, `${pattern.flags}y`);
    this.take();
  }

  take(): string {
    const taken = this.next;
    for (this.next = ''; this.next === '' && this.pattern.lastIndex < this.text.length; ) {
      this.line += this.linesInNext;
      const [all, token = ''] = this.match();
      this.linesInNext = all.match(/\r\n?|\n/g)?.length ?? 0;
      this.next = token;
    }
    return taken;
  }

  /** Takes the next token if it is this one, whatever its case. */
  skip(token: string): boolean {
    return this.next.toLowerCase() === token && this.take() !== '';
  }

  expect(token: string): void {
    if (!this.skip(token)) throw this.unexpected(quote(token));
  }

  unexpected(wanted: string): FirmTrussError {
    const found = this.next === '' ? 'the file ends' : `found ${quote(this.next)}`;
    return badInput(`${this.name}, line ${this.line}: Expected ${wanted}, but ${found}.`);
  }

  private match(): RegExpExecArray {
    try {
      const match = this.pattern.exec(this.text);
      if (match) return match;
    } catch {
      // A token of many megabytes can exhaust the stack of the matcher.
    }
    throw badInput(`${this.name}, line ${this.line}: A quotation mark or a bracket is not closed.`);
  }
}
