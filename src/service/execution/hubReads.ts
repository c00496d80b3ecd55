import type { WorkMonitor } from '../../core/workMonitor.js';
import type { NamedEdge } from '../../store/layers/plainLayers.js';
import type { Rereadable } from '../../store/versions/confirm.js';
import type { PartialRead } from './indexMatch.js';
import { KeyedReads } from './keyedReads.js';

/** Finds the hubs among these vertices, and perhaps among their neighbours, and keeps the edges of the others. */
type FindHubs = (keys: readonly string[], mostEdges: number, withNeighbours: boolean) => Promise<readonly string[]>;
/** It may stop at `mostEdges` + 1. */
type ReadAmong = (keys: readonly string[], mostEdges: number) => Promise<NamedEdge[]>;

interface Group {
  readonly keys: ReadonlySet<string>;
  readonly mostEdges: number;
  edges: NamedEdge[];
}

/** What an attempt knows of vertices whose edges it has not read: which are hubs, and the edges between some. */
export class HubReads implements Rereadable {
  /** By the number of edges that makes a hub. */
  private readonly hubs = new Map<number, KeyedReads<true>>();
  /** Those whose neighbours are wanted too. */
  private readonly centres = new Set<string>();
  private readonly groups = new Map<string, Group>();

  /** `loadAmong` may take edges from a cache; `readAmong` never does. */
  constructor(
    private readonly findHubs: FindHubs,
    private readonly loadAmong: ReadAmong,
    private readonly readAmong: ReadAmong,
    private readonly monitor: WorkMonitor,
  ) {}

  /** In the keys' order. */
  async areHubs(keys: readonly string[], mostEdges: number): Promise<boolean[]> {
    const reads = this.hubs.get(mostEdges) ?? this.hubReads(mostEdges);
    this.hubs.set(mostEdges, reads);
    return (await reads.get(keys)).map((isHub) => isHub === true);
  }

  /** Reads these vertices as `areHubs` does, and in the same statement their neighbours, where those are few. */
  async readAhead(keys: readonly string[], mostEdges: number): Promise<void> {
    for (const key of keys) this.centres.add(key);
    await this.areHubs(keys, mostEdges);
  }

  async edgesAmong(keys: readonly string[], mostEdges: number): Promise<readonly NamedEdge[]> {
    const name = JSON.stringify([mostEdges, keys.toSorted()]);
    if (!this.groups.has(name)) {
      const edges = await this.loadAmong(keys.toSorted(), mostEdges);
      if (!this.groups.has(name)) this.groups.set(name, { keys: new Set(keys), mostEdges, edges });
    }
    return (this.groups.get(name) as Group).edges;
  }

  get held(): Omit<PartialRead, 'layers'>[] {
    const hubs = Array.from(this.hubs, ([mostEdges, { held }]) => ({
      keys: [...held.keys()].filter((key) => held.get(key)),
      mostEdges,
    }));
    return [...hubs, ...Array.from(this.groups.values(), (group) => ({ ...group, keys: [...group.keys] }))];
  }

  holds(key: string): boolean {
    return (
      [...this.hubs.values()].some((reads) => reads.holds(key)) ||
      [...this.groups.values()].some(({ keys }) => keys.has(key))
    );
  }

  rereadSome(keys: ReadonlySet<string>): Promise<string[]> {
    return this.reread(
      (reads) => reads.rereadSome(keys),
      (group) => meets(group, keys),
    );
  }

  rereadOthers(keys: ReadonlySet<string>): Promise<string[]> {
    return this.reread(
      (reads) => reads.rereadOthers(keys),
      (group) => !meets(group, keys),
    );
  }

  /** A vertex that was no hub is confirmed with its edges, so only the hubs are read again here. */
  private hubReads(mostEdges: number): KeyedReads<true> {
    const found = new Set<string>();
    const read = async (keys: readonly string[]) => {
      const ahead = keys.filter((key) => this.centres.delete(key)).length === keys.length;
      const hubs = keys.length > 0 ? await this.findHubs(keys, mostEdges, ahead) : [];
      for (const key of keys) found.delete(key);
      for (const key of hubs) found.add(key);
      for (const key of ahead ? hubs : []) reads.offer(key, true);
      return new Map(hubs.map((key) => [key, true as const]));
    };
    const reads: KeyedReads<true> = new KeyedReads(read, (keys) => read(keys.filter((key) => found.has(key))));
    return reads;
  }

  private async reread(ofHubs: (reads: KeyedReads<true>) => Promise<string[]>, isDue: (group: Group) => boolean) {
    const groups = [...this.groups.values()].filter(isDue);
    const reading = [...Array.from(this.hubs.values(), ofHubs), ...groups.map((group) => this.rereadGroup(group))];
    return (await Promise.all(reading)).flat();
  }

  private async rereadGroup(group: Group): Promise<string[]> {
    const edges = await this.readAmong([...group.keys], group.mostEdges);
    // Which of too many edges were sent says nothing.
    if (Math.min(edges.length, group.edges.length) > group.mostEdges) return [];
    this.monitor.spend(100 * (edges.length + group.edges.length));
    const changed = endsOfDifference(group.edges, edges);
    group.edges = edges;
    return changed;
  }
}

function meets(group: Group, keys: ReadonlySet<string>): boolean {
  return [...group.keys].some((key) => keys.has(key));
}

function endsOfDifference(before: readonly NamedEdge[], after: readonly NamedEdge[]): string[] {
  const unmatched = new Map(before.map((edge) => [JSON.stringify(edge), edge]));
  const added = after.filter((edge) => !unmatched.delete(JSON.stringify(edge)));
  return [...new Set([...unmatched.values(), ...added].flatMap((edge) => edge.slice(0, 2)))];
}
