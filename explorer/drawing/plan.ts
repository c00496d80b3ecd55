import type { Structure } from '../api/search.js';

/** Link i joins the members `from[i]` and `to[i]` in `weight[i]` layers. */
export interface Outline {
  memberCount: number;
  query: number[];
  from: Int32Array;
  to: Int32Array;
  weight: Int32Array;
}

export interface Plan {
  /** The members to draw, as places in the structure. The longer side of their layout lies along x. */
  placed: { member: number; degree: number; x: number; y: number }[];
  /** Every link between them, the most telling first. */
  linkOrder: number[];
}

/** Chooses what to draw and where, on another thread. */
export function plan({ members, links }: Structure, query: string[], signal: AbortSignal): Promise<Plan> {
  signal.throwIfAborted();
  const outline: Outline = {
    memberCount: members.length,
    query: members.flatMap(({ key }, i) => (query.includes(key) ? i : [])),
    from: Int32Array.from(links, ({ from }) => from),
    to: Int32Array.from(links, ({ to }) => to),
    weight: Int32Array.from(links, ({ layers }) => layers.length),
  };
  const worker = new Worker('layout.js');
  return new Promise<Plan>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = () => reject(new Error('The layout could not be computed. Reload the page.'));
    worker.postMessage(outline);
  }).finally(() => worker.terminate());
}
