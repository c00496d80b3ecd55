import { createContext } from 'preact';

/** What a message may tell the user to do, by the words that it uses. test/unit/remedies.test.js holds the server to them. */
export const REMEDY_WORDS = {
  token: /\b(a|This|your) token\b/,
  force: /\buse force\b/i,
  chooseAgain: /\bChoose it again\./,
  vertexFile: /\b[Gg]ive it as --attributes\b/,
  changeGraph: /\bLink it with `|\b[Nn]arrow it with `|\bimport it with --|\bfewer attributes\b/,
};

export type Remedy = keyof typeof REMEDY_WORDS;

/** A button's words, and what it does. */
export type Remedies = Partial<Record<Remedy, [label: string, act: () => void]>>;

/** Those that hold for every failure within. */
export const RemedyContext = createContext<Remedies>({});

export function remediesIn(message: string): Remedy[] {
  const unquoted = message.replace(/"(?:[^"\\]|\\.)*"/g, '');
  return (Object.keys(REMEDY_WORDS) as Remedy[]).filter((remedy) => REMEDY_WORDS[remedy].test(unquoted));
}
