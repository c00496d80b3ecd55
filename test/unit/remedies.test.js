// A message that tells the user to do something needs a control for it in the explorer. This finds such sentences in
// the server's source, and fails on one that nothing here accounts for.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CONTROLS } from '../../explorer/add/link/controls.ts';
import { REMEDY_WORDS, remediesIn } from '../../explorer/parts/remedies.ts';
import { READ_OPTIONS } from '../../src/formats/readOptions.ts';

const ROOT = join(import.meta.dirname, '../..');
const VERBS =
  'Ask|Build|Choose|Delete|Give|Import|Leave|Link|Lower|Mend|Name|Narrow|Raise|Remove|Run|Search|Set|Start|Try|Use';
const ADVICE = new RegExp(`(?<=[.:}] |['\`])(?:${VERBS}) [a-zA-Z\\\\\`$-][^\\n]*?\\.(?=[ '\`])`, 'g');

function sourcesIn(folder) {
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  return files.map((file) => {
    const text = readFileSync(join(ROOT, folder, file), 'utf8').replace(/^\s*(\/\*[\s\S]*?\*\/|\/\/.*)/gm, '');
    return { file: `${folder}/${file.replaceAll('\\', '/')}`, text };
  });
}
const advice = sourcesIn('src').flatMap(({ file, text }) =>
  (text.match(ADVICE) ?? []).map((sentence) => `${file}: ${sentence.replaceAll('\\`', '`')}`),
);

/** Advice that needs no button of `Failure`'s, and why. */
const ELSEWHERE = {
  'Failure offers it wherever a request can be repeated': /: Try again/,
  'the workspace does so by itself': /: (Search|Run it) again/,
  'only a saved search brings JACCARD, with a button that drops it': /Use COSINE/,
  'the upload dialog has the files and every option': /^src\/formats\//,
  'the link dialog has every field': /^src\/store\/(linking|layers|conditions)\/|Link under another name/,
  'the upload dialog says so first, beside a button': /Delete it first/,
  'a failed job has a button that starts it again': /Start it again/,
  'it is for whoever runs the server': /^src\/store\/(neo4j|feed)\/|NODE_OPTIONS|FIRMTRUSS_/,
  'the explorer does not edit vertices': /^src\/editing\/vertices/,
  'the explorer never sends that':
    /leave it out to use all|at least one (vertex|layer)|`algorithm`|Give one of them|Ask `group`|Use `merge`/,
};

test('every piece of advice has a control, or a reason to have none', () => {
  const reasons = Object.values(ELSEWHERE);
  expect(advice.filter((line) => remediesIn(line).length === 0 && !reasons.some((fits) => fits.test(line)))).toEqual(
    [],
  );
  expect(reasons.filter((fits) => !advice.some((line) => fits.test(line)))).toEqual([]);
});

test('each remedy is named by some message, and offered by some component', () => {
  const messages = ['src', 'app', 'explorer/api'].flatMap(sourcesIn).map(({ text }) => text);
  const components = sourcesIn('explorer').filter(({ file }) => file.endsWith('.tsx'));
  for (const [remedy, words] of Object.entries(REMEDY_WORDS)) {
    expect(
      messages.some((text) => words.test(text)),
      `${remedy} is named`,
    ).toBe(true);
    expect(
      components.some(({ text }) => text.includes(`${remedy}: `)),
      `${remedy} is offered`,
    ).toBe(true);
  }
});

test('a name in quotes names no remedy', () => {
  expect(remediesIn('There is no graph "use force \\" token". Choose it again.')).toEqual(['chooseAgain']);
});

test('the flags and fields that messages name are in the dialogs', () => {
  const named = (prefix, pattern) =>
    new Set(advice.filter((line) => prefix.test(line)).flatMap((line) => line.match(pattern) ?? []));
  const flags = [...named(/^src\/formats/, /(?<=--)[a-z-]+/g)];
  expect(flags.filter((flag) => !READ_OPTIONS.some(({ name }) => name === flag))).toEqual(['attributes']);
  const fields = [...named(/^src\/store\/(linking|layers)/, /(?<=`)\w+(?=`)/g)];
  expect(fields.filter((field) => !(field in CONTROLS))).toEqual([]);
});
