// Which ways join a label's nodes. Neo4j's schema says only which could, so a sample of the data is walked.
import type { Node, Relationship } from 'neo4j-driver';
import { badInput } from '../../core/error.js';
import { compareKeys } from '../../core/names.js';
import type { StatementRunner } from '../neo4j/runner.js';
import { statement } from '../neo4j/statement.js';
import { isOwnType, usersLabels } from '../ownNames.js';

export interface Hop {
  readonly type: string;
  /** Of the node reached. */
  readonly label: string;
}

export interface FoundWay {
  readonly from: string;
  readonly hops: readonly Hop[];
  /** False where the sample was too small to tell. */
  readonly seen: boolean;
}

/** Some of the walks that take these hops. Each is its nodes' element ids, none of them twice. */
interface Walks {
  readonly from: string;
  readonly hops: readonly Hop[];
  readonly sample: readonly (readonly string[])[];
}

/** Where one more hop leads, for each label. `isWhole` says that these are all the walks there are. */
interface Step {
  readonly reached: readonly Walks[];
  readonly isWhole: boolean;
}

/** As many as a graph can have. */
const MOST_LABELS = 21;
const SAMPLE = 1000;
const MOST_HOPS_OUT = 3;
/** Beyond first hops. The shortest ways are looked for first. */
const MOST_STATEMENTS = 250;

/**
 * The ways between two nodes of these labels, shortest first: a relationship, two that meet at a node, a relationship
 * between two nodes of the same kind that each has, and the same hops from each to a node that they share.
 */
export async function findWays(runner: StatementRunner, labels: readonly string[]): Promise<FoundWay[]> {
  if (labels.length > MOST_LABELS)
    throw badInput(`Give at most ${MOST_LABELS} labels, not ${labels.length}.`, ['labels']);
  const typesAt = await readTypesByLabel(runner);
  const walker = new Walker(runner, labels);
  const ways = new Map<string, FoundWay>();
  const note = ({ from, hops }: Omit<FoundWay, 'seen'>, seen: boolean) => {
    const parts = [from, ...hops.flatMap(({ type, label }) => [type, label])];
    const [key] = [parts, parts.toReversed()].map((some) => JSON.stringify(some)).sort();
    if (!ways.get(key)?.seen) ways.set(key, { from, hops, seen });
  };
  const goBack = async (walks: Walks, half: Walks) => {
    const back = mirrorOf(half);
    const seen = await walker.follows(walks, back);
    if (seen !== false) note({ from: walks.from, hops: [...walks.hops, ...back] }, seen === true);
  };

  let halves: Walks[] = labels.map((from) => ({ from, hops: [], sample: [] }));
  for (let out = 0; out <= MOST_HOPS_OUT; out++) {
    const further: Walks[] = [];
    for (const half of halves) {
      if (out > 0 && !walker.isSpent) await goBack(half, half);
      for (const type of (out < MOST_HOPS_OUT && typesAt.get(endOf(half))) || []) {
        if (out > 0 && walker.isSpent) break;
        for (const walks of unlike((await walker.step(half, type)).reached)) {
          const end = endOf(walks);
          if (labels.includes(end)) {
            if (out < 2) note(walks, true);
          } else if (!half.hops.some(({ label }) => label === end)) further.push(walks);
          else if (out === 1) await goBack(walks, half);
        }
      }
    }
    halves = further;
  }
  return [...ways.values()].sort((a, b) => a.hops.length - b.hops.length);
}

class Walker {
  private readonly steps = new Map<string, Step>();
  private statements = 0;

  constructor(
    private readonly runner: StatementRunner,
    private readonly vertexLabels: readonly string[],
  ) {}

  get isSpent(): boolean {
    return this.statements >= MOST_STATEMENTS;
  }

  /** Whether some walk goes on by these hops. Undefined where none of a sample does. */
  async follows(walks: Walks, [hop, ...rest]: readonly Hop[]): Promise<boolean | undefined> {
    if (!hop) return true;
    const { reached, isWhole } = await this.step(walks, hop.type);
    const next = reached.find((some) => endOf(some) === hop.label);
    if (next) return this.follows(next, rest);
    return isWhole ? false : undefined;
  }

  async step(walks: Walks, type: string): Promise<Step> {
    const key = keyOf(walks.from, walks.hops, type);
    const step = this.steps.get(key) ?? (await this.read(walks, type));
    this.steps.set(key, step);
    return step;
  }

  private async read({ from, hops, sample }: Walks, type: string): Promise<Step> {
    const isFirst = hops.length === 0;
    if (!isFirst) this.statements++;
    const byEnd = new Map<string, (readonly string[])[]>();
    for (const walk of sample) append(byEnd, walk[walk.length - 1], walk);
    // A later hop also leads back where each walk came from.
    const most = isFirst ? SAMPLE : 3 * SAMPLE;
    const parameters = { ids: [...byEnd.keys()], sample: BigInt(most) };
    const rows = await this.runner.rows<[string, string, string[]]>(
      statement(isFirst ? 'linked/firstHop' : 'linked/nextHop', parameters, { label: from, type }),
    );

    const before = isFirst || this.steps.get(keyOf(from, hops.slice(0, -1), hops[hops.length - 1].type))?.isWhole;
    let isWhole = Boolean(before) && rows.length < most;
    const byLabel = new Map<string, (readonly string[])[]>();
    for (const [at, next, labels] of rows) {
      const asVertex = this.vertexLabels.find((label) => labels.includes(label));
      for (const label of asVertex === undefined ? usersLabels(labels) : [asVertex]) {
        for (const walk of byEnd.get(at) ?? [[at]]) {
          if (walk.includes(next)) continue;
          if (byLabel.get(label)?.length === SAMPLE) {
            isWhole = false;
            break;
          }
          append(byLabel, label, [...walk, next]);
        }
      }
    }
    const reached = [...byLabel]
      .sort(([a], [b]) => compareKeys(a, b))
      .map(([label, sample]) => ({ from, hops: [...hops, { type, label }], sample }));
    return { reached, isWhole };
  }
}

async function readTypesByLabel(runner: StatementRunner): Promise<Map<string, string[]>> {
  const [[nodes, relationships]] = await runner.rows<[Node[], Relationship[]]>(statement('linked/schema'));
  const types = new Map(nodes.map(({ elementId }) => [elementId, new Set<string>()]));
  for (const { type, startNodeElementId, endNodeElementId } of relationships) {
    if (!isOwnType(type)) for (const end of [startNodeElementId, endNodeElementId]) types.get(end)?.add(type);
  }
  return new Map(
    nodes.map(({ elementId, labels }) => [labels[0], [...(types.get(elementId) ?? [])].sort(compareKeys)]),
  );
}

/** Of labels that the same nodes have, the first stands for all. */
function unlike(reached: readonly Walks[]): Walks[] {
  const samples = reached.map(({ sample }) => sample.join());
  return reached.filter((_, i) => samples.indexOf(samples[i]) === i);
}

function mirrorOf({ from, hops }: Walks): Hop[] {
  return hops.map(({ type }, i) => ({ type, label: hops[i - 1]?.label ?? from })).reverse();
}

function endOf({ from, hops }: Walks): string {
  return hops.at(-1)?.label ?? from;
}

function keyOf(from: string, hops: readonly Hop[], type: string): string {
  return JSON.stringify([from, hops, type]);
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
