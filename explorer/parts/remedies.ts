/** What a message may tell the user to do, by the words that it uses. test/unit/remedies.test.js holds the server to them. */
const WORDS = {
  token: /\btoken\b/i,
  force: /\buse force\b/i,
  searchAgain: /\b(Search|Run it) again\./,
  startAgain: /\bStart it again\./,
  deleteGraph: /\bDelete it first\./,
  chooseAgain: /\bChoose it again\./,
  vertexFile: /--attributes\b/,
};

export type Remedy = keyof typeof WORDS;

/** A button's words, and what it does. */
export type Remedies = Partial<Record<Remedy, [label: string, act: () => void]>>;

export function remediesIn(message: string): Remedy[] {
  const unquoted = message.replace(/"(?:[^"\\]|\\.)*"/g, '');
  return (Object.keys(WORDS) as Remedy[]).filter((remedy) => WORDS[remedy].test(unquoted));
}
