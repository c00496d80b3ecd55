import { hasCode } from '../core/error.js';
import { compareKeys } from '../core/names.js';
import type { Answer } from '../query/answer.js';
import { type AnswerId, Search, Slices as SliceList } from '../query/answerId.js';
import type { GroupAnswer } from '../query/group.js';
import { requestOf, type SettledSearch } from '../query/search.js';
import { listSaved, readSavedKeys, type SavedNode } from '../store/graphs/savedCommunities.js';
import type { GraphVersion } from '../store/versions/graphVersion.js';
import type { Executor } from './execution/executor.js';
import type { GroupResult, Groups } from './groups.js';
import type { Searches } from './searches.js';
import type { Slices } from './slices.js';
import type { TaskRunner } from './threads/taskRunner.js';
import type { Vertices } from './vertices.js';

export { cypherOfSaved } from '../store/graphs/savedCommunities.js';

export interface SavedCommunity extends Omit<SavedNode, 'search' | 'slices'> {
  /** A COMPONENT's query is empty here, as its least key may change. */
  readonly search: AnswerId['search'] | null;
  readonly slices: AnswerId['slices'];
}

interface CommunityResult {
  readonly answer: Answer;
  readonly version: GraphVersion;
}

/** What a saved search gives now. */
export interface Repeated {
  /** Why it cannot be repeated. Then it has nothing else. */
  readonly obstacle?: string;
  readonly community?: CommunityResult;
  readonly group?: GroupResult;
  readonly joined?: readonly string[];
  readonly left?: readonly string[];
}

/** Lists what has been saved, and compares it with what its search gives now. Each `whole` is no slice. */
export class SavedCommunities {
  constructor(
    private readonly runner: TaskRunner,
    private readonly executor: Executor,
    private readonly using: { slices: Slices; searches: Searches; groups: Groups; vertices: Vertices },
  ) {}

  /** The latest first, and then by name. */
  async list({ definition, until }: GraphVersion, signal?: AbortSignal): Promise<SavedCommunity[]> {
    // Such a server's graphs are its own, and what another has saved under the same name is of another graph.
    if (this.runner.readOnly) return [];
    const { value } = await this.runner.read(signal, ({ database }) =>
      database.read((runner) => listSaved(runner, definition.name), { after: until }),
    );
    return value.map(savedOf).sort(bySaving);
  }

  async keys({ definition, until }: GraphVersion, saved: SavedCommunity, signal?: AbortSignal): Promise<string[]> {
    const { value } = await this.runner.read(signal, ({ database }) =>
      database.read((runner) => readSavedKeys(runner, definition, saved), { after: until }),
    );
    return value;
  }

  /** `keys` are those that were saved. */
  async repeat(
    whole: GraphVersion,
    { search, slices }: SavedCommunity,
    keys: readonly string[],
    signal?: AbortSignal,
  ): Promise<Repeated> {
    if (!search) return { obstacle: 'It was saved without its search.' };
    try {
      const version = await this.using.slices.again(whole, slices, signal);
      const found = await this.find(version, search, keys, signal);
      const now = (found.community ?? found.group)?.answer.keys ?? [];
      return { ...found, joined: without(now, keys), left: without(keys, now) };
    } catch (error) {
      if (hasCode(error, 'BAD_USER_INPUT')) return { obstacle: error.message };
      throw error;
    }
  }

  private async find(
    version: GraphVersion,
    search: NonNullable<SavedCommunity['search']>,
    keys: readonly string[],
    signal?: AbortSignal,
  ): Promise<Pick<Repeated, 'community' | 'group'>> {
    const { groups, vertices } = this.using;
    if (search.kind === 'COMPONENT') return { community: await this.successor(version, search, keys, signal) };
    if ((await vertices.details(version, search.query, { signal })).size < search.query.length) return {};
    if (search.kind === 'GROUP') return { group: await groups.find(version, search, { signal }) };
    return { community: await this.search(version, search, signal) };
  }

  /** One of a list had no query. What has become of it is the connected FirmTruss that holds the most of its members. */
  private async successor(version: GraphVersion, search: SettledSearch, keys: readonly string[], signal?: AbortSignal) {
    const members = new Set(keys);
    const held = (others: Iterable<string>) => [...others].filter((key) => members.has(key)).length;
    const query = [...(await this.using.vertices.details(version, keys.slice(0, 1), { signal })).keys()];
    const near = query.length > 0 ? await this.search(version, { ...search, query }, signal) : undefined;
    if (near && 2 * held(near.answer.keys) >= keys.length) return near;

    const request = { ...search, skip: 0, count: Infinity };
    const execution = await this.executor.run(version, 'firmTrusses', request, { signal });
    const counted = execution.result.found.map((found) => ({ found, count: held(found.community.keys) }));
    const [best] = counted.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
    return best && { answer: this.using.searches.keep(best.found, execution), version: execution.version };
  }

  private async search(start: GraphVersion, search: SettledSearch, signal?: AbortSignal) {
    const { answer, version } = await this.using.searches.search(start, requestOf(search), { signal });
    return answer ? { answer, version } : undefined;
  }
}

/** What to store of an answer. */
export function nodeOf({ definition }: GraphVersion, { query, search }: Answer | GroupAnswer, name: string) {
  const { k = null, lambda = null } = search.kind === 'GROUP' ? {} : search;
  const slices = definition.sliced ? JSON.stringify(definition.sliced.slices) : null;
  return { name, query, k, lambda, slices, search: JSON.stringify({ ...Search.parse(search), query: undefined }) };
}

/** One whose search is missing, or has been spoilt by hand, is still listed. */
function savedOf(node: SavedNode): SavedCommunity {
  try {
    const search = Search.parse({ ...JSON.parse(node.search ?? ''), query: [''] });
    const slices = SliceList.parse(JSON.parse(node.slices ?? '[]'));
    return { ...node, search: { ...search, query: node.query }, slices };
  } catch {
    return { ...node, search: null, slices: [] };
  }
}

type Place = Pick<SavedCommunity, 'savedAt' | 'name'>;

export function bySaving(a: Place, b: Place): number {
  return (b.savedAt ?? 0) - (a.savedAt ?? 0) || compareKeys(a.name, b.name);
}

function without(keys: readonly string[], others: readonly string[]): string[] {
  const excluded = new Set(others);
  return keys.filter((key) => !excluded.has(key));
}
