/**
 * Layer → the layers that it stands for, where cells list several: `work;lunch`, `work|lunch`, `['work', 'lunch']`.
 * A mark may also be part of a name, so it splits only where the pieces turn up elsewhere too.
 */
export function layerLists(names: readonly string[]): string[][] {
  const piecesOf = (name: string, mark: string) => name.split(mark).flatMap((piece) => piece.trim() || []);
  const whole = new Set(names);
  const recurs = (mark: string) => {
    const pieces = names.flatMap((name) => [...new Set(piecesOf(name, mark))]);
    const lists = names.filter((name) => name.includes(mark));
    const alone = lists.some((name) => piecesOf(name, mark).some((piece) => whole.has(piece)));
    return alone || (lists.length > 0 && new Set(pieces).size <= Math.min(names.length, pieces.length - 1));
  };
  const mark = [';', '|'].find(recurs);
  return names.map((name) => {
    const quoted = /^\[['"].*\]$/.test(name) ? name.match(/'[^']+'|"[^"]+"/g) : null;
    if (quoted) return quoted.map((item) => item.slice(1, -1));
    const pieces = piecesOf(name, mark ?? ',');
    return pieces.length > 1 && (mark || pieces.every((piece) => whole.has(piece))) ? pieces : [name];
  });
}
