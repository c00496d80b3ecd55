import { RESERVED_PREFIX } from '../core/names.js';
import type { ExportSource } from '../formats/writeGraph.js';
import { checkGroupQuery, findGroup, type Group } from '../search/group.js';
import { SubgraphAnswer } from './answer.js';
import type { GraphFacts, InLayers, OperationContext } from './operation.js';
import { checkQueryIn, type Found, type SearchRequest } from './search.js';

export type GroupRequest = Pick<SearchRequest, 'query' | 'layers'>;

export interface GroupSearch extends InLayers {
  readonly kind: 'GROUP';
  readonly query: readonly string[];
}

/** A group, with the searches that give it and its core again. */
export interface FoundGroup {
  readonly search: GroupSearch;
  readonly group: Omit<Group, 'core'>;
  readonly core: Found | null;
}

export interface GroupMember {
  readonly key: string;
  /** How close it is to the query, from 0 to 1. */
  readonly affinity: number;
  /** Whether the core holds it. */
  readonly inCore: boolean;
}

export function checkGroup(request: GroupRequest, graph: GraphFacts): GroupSearch {
  const { query, layers } = checkQueryIn(request, graph);
  return { kind: 'GROUP', query: checkGroupQuery(query), layers };
}

export async function runGroup({ source, monitor }: OperationContext, search: GroupSearch): Promise<FoundGroup> {
  const { core, ...group } = await findGroup(source, search.query, monitor);
  if (!core) return { search, group, core };
  const closest = { ...search, kind: 'CLOSEST', k: core.k, lambda: core.lambda, distance: 'MULTILAYER' } as const;
  return { search, group, core: { search: closest, community: core } };
}

export class GroupAnswer extends SubgraphAnswer {
  readonly search: GroupSearch;
  readonly connected: boolean;
  /** Closest to the query first, and then in key order. */
  readonly members: readonly GroupMember[];

  constructor({ search, group, core }: FoundGroup) {
    const { graph, keys, layers } = group;
    super({ graph, keys, layers }, search.query);
    const inCore = new Set(core?.community.keys);
    this.search = search;
    this.connected = group.connected;
    this.members = group.members.map((member) => ({ ...member, inCore: inCore.has(member.key) }));
  }
}

/** `source`, with the affinity of each of `members` and whether it is in the core among its properties. */
export function withMembers(source: ExportSource, members: readonly GroupMember[]): ExportSource {
  const byKey = new Map(members.map((member) => [member.key, member]));
  const vertexData = new Map(source.vertexData);
  source.keys.forEach((key, v) => {
    const { affinity, inCore } = byKey.get(key) as GroupMember;
    const marks = { [`${RESERVED_PREFIX}affinity`]: affinity, [`${RESERVED_PREFIX}core`]: inCore };
    vertexData.set(v, { ...vertexData.get(v), properties: { ...vertexData.get(v)?.properties, ...marks } });
  });
  return { ...source, vertexData };
}
