export interface AddingProps {
  /** The names of the graphs that exist. */
  taken: string[];
  onAdded: (graph: string) => void;
  onClose: () => void;
}

export function freeName(wish: string, taken: string[]): string {
  let name = wish;
  for (let n = 2; taken.includes(name); n++) name = `${wish} ${n}`;
  return name;
}
