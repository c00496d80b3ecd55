import { quote } from './error.js';

const MOST_SUGGESTIONS = 3;
const LONGEST_COMPARED = 64;

/** ` Did you mean "a" or "b"?` for the known names nearest to `name`, or nothing where none is near. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const wanted = name.toLowerCase().slice(0, LONGEST_COMPARED);
  const tolerance = Math.floor(wanted.length / 3) + 1;
  const near: { name: string; distance: number }[] = [];
  for (const candidate of new Set(known)) {
    const text = candidate.toLowerCase().slice(0, LONGEST_COMPARED);
    const contained = wanted.length >= 3 && text.includes(wanted);
    const edits = Math.abs(text.length - wanted.length) > tolerance ? Infinity : editDistance(wanted, text);
    const distance = contained ? Math.min(edits, tolerance) : edits;
    if (distance <= tolerance && candidate !== name) near.push({ name: candidate, distance });
  }
  near.sort((a, b) => a.distance - b.distance || (a.name < b.name ? -1 : 1));
  const names = near.slice(0, MOST_SUGGESTIONS).map((match) => quote(match.name));
  const last = names.pop();
  if (last === undefined) return '';
  return ` Did you mean ${names.length > 0 ? `${names.join(', ')} or ` : ''}${last}?`;
}

function editDistance(a: string, b: string): number {
  const row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    let diagonal = row[0]++;
    for (let j = 1; j <= b.length; j++) {
      const replaced = diagonal + (a[i - 1] === b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = Math.min(replaced, row[j] + 1, row[j - 1] + 1);
    }
  }
  return row[b.length];
}
