import { type ExportFormat, writeGraph } from '../formats/writeGraph.js';
import { type FoundGroup, GroupAnswer, type GroupMember, withMembers } from '../query/group.js';
import { type Comparison, compare } from '../search/measures.js';
import { type Community, communityOf, type Link } from './answer.js';
import type { MemoryExecutor } from './memoryExecutor.js';
import { EXPORT_FORMATS, type Key, oneOf, textsOf } from './options.js';

/** The vertices that belong with a query, by a heuristic. Unlike a community, it promises no k or λ. */
export interface Group {
  readonly vertexCount: number;
  /** In key order. */
  readonly vertexKeys: readonly string[];
  /** Closest to the query first, and then in key order. */
  readonly members: readonly GroupMember[];
  /** The exact answer of `community` that is most like the group; null where none lies near. */
  readonly core: Community | null;
  /** False where the query's vertices have no group in common. The members are then those of their several groups. */
  readonly connected: boolean;
  /** Every link between members, in key order. */
  links(): Link[];
  /** Against a known group, or a community's `vertexKeys`. */
  compare(keys: readonly Key[]): Comparison;
  export(format: ExportFormat): string;
}

export function groupOf(found: FoundGroup, executor: MemoryExecutor): Group {
  const answer = new GroupAnswer(found);
  const { subgraph, members, query } = answer;
  return {
    vertexCount: members.length,
    vertexKeys: [...answer.keys],
    members: members.map((member) => ({ ...member })),
    core: found.core && communityOf(found.core, executor),
    connected: answer.connected,
    links: () => Array.from({ length: subgraph.graph.linkCount }, (_, place) => answer.link(place)),
    compare: (others) => compare(answer.keys, textsOf('keys', others)),
    export(format) {
      const exported = { ...executor.exportSourceOf(subgraph), query };
      return [...writeGraph(oneOf('format', format, EXPORT_FORMATS), withMembers(exported, members))].join('');
    },
  };
}
