/** The value that this share of the numbers do not exceed. */
export function percentile(numbers, share) {
  return numbers.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * numbers.length) - 1)];
}

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Two or three significant digits. */
export function figure(number) {
  return number >= 100
    ? Math.round(number).toLocaleString('en')
    : number.toFixed(number >= 10 ? 0 : number >= 1 ? 1 : 2);
}

/** Starts a Markdown table. */
export function printHead(titles) {
  printRow(titles);
  printRow(titles.map(() => '---'));
}

export function printRow(cells) {
  console.log(`| ${cells.join(' | ')} |`);
}
