import type { Picture, Plan, Structure } from '../state/picture.js';

/** Link i joins the members `from[i]` and `to[i]` in `weight[i]` layers. */
export interface Outline {
  memberCount: number;
  query: number[];
  from: Int32Array;
  to: Int32Array;
  weight: Int32Array;
  /** By member: where it was before the data changed. */
  start: Map<number, { x: number; y: number }>;
}

/** Chooses what to draw and where, on another thread. Members of the picture `before` move little. */
export function plan(
  { members, links }: Structure,
  query: string[],
  before: Picture | undefined,
  signal: AbortSignal,
): Promise<Plan> {
  signal.throwIfAborted();
  const places = new Map(before?.placed.map((place) => [before.members[place.member].key, place]));
  const outline: Outline = {
    memberCount: members.length,
    query: members.flatMap(({ key }, i) => (query.includes(key) ? i : [])),
    from: Int32Array.from(links, ({ from }) => from),
    to: Int32Array.from(links, ({ to }) => to),
    weight: Int32Array.from(links, ({ layers }) => layers.length),
    start: new Map(
      members.flatMap(({ key }, i) => {
        const place = places.get(key);
        return place ? [[i, place]] : [];
      }),
    ),
  };
  const worker = new Worker('layout.js');
  return new Promise<Plan>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = () => reject(new Error('The layout could not be computed. Reload the page.'));
    worker.postMessage(outline);
  }).finally(() => worker.terminate());
}
