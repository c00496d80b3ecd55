// Reads shared nodes with the half-ways that reach them. Neo4j never walks from one side to the other.
import { FirmTrussError, quote } from '../../core/error.js';
import { momentOf, type Span, type TimeOf, withFormat } from '../conditions/time.js';
import { type LayerDefinition, namesOf, type Sum, testsVertices } from '../definition.js';
import { joined, type Names, type Statement, statement } from '../neo4j/statement.js';
import { storedKeys } from '../neo4j/values.js';
import type { ReadContext } from '../readContext.js';
import type { Reached } from './layerReader.js';
import type { HalfWay, Term } from './meeting.js';
import { nodeAt, PathPattern, relationshipAt, type Values } from './pathPattern.js';
import { DEFAULT_MAX_SHARED, layerNamer, sidesOf } from './way.js';

/** Neo4j builds a shared node's half-ways as one list, in its heap. */
const MOST_HALF_WAYS = 4_000_000;

export interface SharedNode extends Reached {
  /** Whether more vertices reach it than `maxShared`. Then `vertexCount` may be too low, and the lists are empty. */
  readonly crowded: boolean;
  readonly layers: readonly string[];
  readonly halfWays: readonly KeyedHalfWay[];
}

type KeyedHalfWay = Omit<HalfWay, 'vertex'> & { readonly key: string };
type Which = { ids: readonly string[] } | { reachedBy: readonly string[] } | { sample: bigint };
type Row = [id: string, values: Values, sides: Values[][]];

interface Side {
  readonly pattern: PathPattern;
  readonly vertex: (values: Values) => string | null;
  /** Where the ids of its nodes and relationships stand among the values, and the two ends of its period. */
  readonly nodeIds: readonly number[];
  readonly relationshipIds: readonly number[];
  readonly period: readonly number[];
  readonly terms: (values: Values) => readonly Term[];
}

export class SharedNodes {
  readonly labels: readonly string[];
  readonly twoSided: boolean;
  /** Half-ways that lack a property which they, or their shared node, need. */
  lacking = 0;
  private readonly maxShared: number;
  private readonly sides: Side[];
  private readonly shared: PathPattern;
  private readonly sharedTerms: Side['terms'];
  private readonly split: number;
  private readonly layerNames: (value: unknown) => string[];
  private readonly momentOf: TimeOf;

  constructor(
    private readonly context: ReadContext,
    private readonly layer: LayerDefinition,
  ) {
    const { definition, now } = context;
    const { through, maxShared = DEFAULT_MAX_SHARED, minCount, minSum, overlap, splitBy } = layer;
    const shapes = sidesOf(definition, layer);
    const long = shapes.some(({ types }) => types.length > 1);
    this.labels = shapes[0].labels[0];
    this.twoSided = shapes.length > 1;
    this.maxShared = through === undefined ? Infinity : maxShared;
    this.shared = new PathPattern({ labels: [this.labels], types: [] }, layer, now);
    this.sharedTerms = termsAt(this.shared, [0], minSum);
    const counted = this.twoSided && minCount !== undefined;
    this.split = splitBy === undefined ? -1 : this.shared.ask('property', nodeAt(0), splitBy);
    this.layerNames = layerNamer(layer);
    this.momentOf = withFormat(overlap?.dateFormat, momentOf);
    this.sides = shapes.map((shape) => {
      const pattern = new PathPattern(shape, layer, now, 1);
      return {
        pattern,
        vertex: pattern.vertexAt(shape.types.length, definition),
        terms: termsAt(pattern, [...shape.types.keys()].slice(1), minSum),
        relationshipIds: counted ? shape.types.map((_, place) => pattern.ask('elementId', relationshipAt(place))) : [],
        nodeIds: long ? shape.types.map((_, place) => pattern.ask('elementId', nodeAt(place + 1))) : [],
        period: overlap
          ? [overlap.start, overlap.end].map((name) => pattern.ask('property', relationshipAt(0), name))
          : [],
      };
    });
  }

  /** Visits the shared nodes that these vertices may reach. Where no condition rules a way out, that is one statement. */
  async readAround(keys: readonly string[], visit: (shared: SharedNode) => void): Promise<void> {
    if (!this.hasConditions) return this.read({ reachedBy: keys }, visit);
    const idsByKey = await this.around(keys);
    return this.read({ ids: [...new Set([...idsByKey.values()].flatMap((some) => [...some]))] }, visit);
  }

  /** For each of these vertices, the ids of the shared nodes that it may reach. */
  async around(keys: readonly string[]): Promise<Map<string, Set<string>>> {
    const { runner, definition, monitor } = this.context;
    const idsByKey = new Map<string, Set<string>>();
    for (const { pattern, vertex } of this.sides) {
      const query = statement(
        'linked/sharedAround',
        { keys: storedKeys(definition, keys) },
        { sharedValues: this.shared.parts().values, ...this.namesFor(pattern) },
      );
      await runner.stream<[[string, Values, Values][]]>(query, ([halfWays]) => {
        monitor.spend(200 * (1 + halfWays.length));
        for (const [id, shared, values] of halfWays) {
          const key = vertex(values);
          if (key !== null && pattern.judge(values) && this.shared.judge(shared))
            idsByKey.set(key, (idsByKey.get(key) ?? new Set<string>()).add(id));
        }
      });
    }
    return idsByKey;
  }

  /**
   * Visits the shared nodes that meet the conditions: a sample of all, or else some, of which crowded ones may be
   * left out.
   *
   * A node's half-ways are read only until they show more than `countTo` vertices. As some may fail a condition or lead
   * to the same vertex, a node whose list was cut off short of that is asked for again, with a higher limit.
   */
  async read(which: Which, visit: (shared: SharedNode) => void, countTo = 0): Promise<void> {
    const { runner, monitor } = this.context;
    const enough = Math.max(countTo, this.maxShared);
    let limit = Math.min(MOST_HALF_WAYS, Math.ceil(1.25 * (enough + 1)));
    for (let wanted = which; !('ids' in wanted) || wanted.ids.length > 0; limit = Math.min(MOST_HALF_WAYS, 4 * limit)) {
      const undecided: string[] = [];
      await runner.stream<Row>(this.query(wanted, limit, !('sample' in which)), ([id, values, sides]) => {
        monitor.spend(sides.reduce((steps, side) => steps + 200 * side.length, 100));
        const verdict = this.shared.judge(values);
        if (verdict === false) return;
        const { kept, lacking } = this.judge(sides, this.sharedTerms(values));
        const vertexCount = new Set(kept.map(({ key }) => key)).size;
        const crowded = vertexCount > this.maxShared;
        if (vertexCount <= enough && sides.some((side) => side.length === limit)) {
          if (limit < MOST_HALF_WAYS) return void undecided.push(id);
          if (!crowded) throw this.tooManyWays();
        }
        if (verdict && crowded) return visit({ id, vertexCount, crowded, layers: [], halfWays: [] });
        const layers = verdict ? this.layerNames(values[this.split]) : [];
        const halfWays = layers.length === 0 ? [] : kept.filter(({ period }) => period || !this.layer.overlap);
        this.lacking += lacking + kept.length - halfWays.length;
        if (verdict && vertexCount > 0) visit({ id, vertexCount, crowded, layers, halfWays });
      });
      wanted = { ids: undecided };
    }
  }

  /** The properties that the layer's conditions have met with dates which need a `dateFormat`. */
  misread(): string[] {
    return [this.shared, ...this.sides.map(({ pattern }) => pattern)].flatMap((pattern) => pattern.misread());
  }

  /** The half-ways that reach a vertex and meet the conditions. */
  private judge(sides: readonly Values[][], sharedTerms: readonly Term[]): { kept: KeyedHalfWay[]; lacking: number } {
    const kept: KeyedHalfWay[] = [];
    let lacking = 0;
    this.sides.forEach(({ pattern, vertex, nodeIds, relationshipIds, period, terms }, side) => {
      for (const values of sides[side]) {
        const key = vertex(values);
        if (key === null) continue;
        const verdict = pattern.judge(values);
        if (verdict === null) lacking++;
        if (!verdict) continue;
        kept.push({
          key,
          side,
          nodes: idsAt(nodeIds, values),
          relationships: idsAt(relationshipIds, values),
          terms: sharedTerms.length > 0 ? [...sharedTerms, ...terms(values)] : terms(values),
          period:
            period.length > 0 ? periodOf(this.momentOf(values[period[0]]), this.momentOf(values[period[1]])) : null,
        });
      }
    });
    return { kept, lacking };
  }

  private query(which: Which, limit: number, skipCrowded: boolean): Statement {
    const isCrowded = (skipCrowded && this.isCrowded()) || { text: 'false' };
    const halfWays = this.sides.map(({ pattern }) => statement('linked/halfWays', {}, pattern.parts()));
    const names = {
      labels: this.labels,
      halfWays: joined(halfWays, ', '),
      values: this.shared.parts().values,
      isCrowded,
    };
    if (!('reachedBy' in which))
      return statement(
        'ids' in which ? 'linked/someShared' : 'linked/allShared',
        { ...which, limit: BigInt(limit) },
        names,
      );
    const reached = this.sides.map(({ pattern }) => statement('linked/reached', {}, this.namesFor(pattern)));
    const parameters = { keys: storedKeys(this.context.definition, which.reachedBy), limit: BigInt(limit) };
    return statement('linked/reachedShared', parameters, { reached: joined(reached, ' UNION '), ...names });
  }

  private namesFor(pattern: PathPattern): Names {
    const vertex = nodeAt(pattern.shape.types.length);
    return { vertex, labels: this.labels, ...namesOf(this.context.definition), ...pattern.parts() };
  }

  private get hasConditions(): boolean {
    return testsVertices(this.context.definition) || Boolean(this.layer.where?.length);
  }

  /** Null where Neo4j cannot tell, as conditions are judged here. */
  private isCrowded(): Statement | null {
    if (this.maxShared === Infinity || this.hasConditions) return null;
    return statement('linked/isCrowded', { maxShared: BigInt(this.maxShared) }, this.namesFor(this.sides[0].pattern));
  }

  private tooManyWays(): FirmTrussError {
    return new FirmTrussError(
      'LIMIT_EXCEEDED',
      `In the layer ${quote(this.layer.name)}, over ${MOST_HALF_WAYS} ways meet at one node. Shorten the path, or name that node's label in \`through\` and lower \`maxShared\`.`,
    );
  }
}

/** Spares each half-way the empty lists of its own. */
const NONE: readonly never[] = [];

function idsAt(places: readonly number[], values: Values): readonly string[] {
  return places.length === 0 ? NONE : places.map((place) => values[place] as string);
}

/** Asks for what the pattern's relationships, and its nodes at these places, add to the sum. */
function termsAt(pattern: PathPattern, places: readonly number[], sum: Sum | undefined): Side['terms'] {
  if (!sum) return () => NONE;
  const asked = pattern.amountsAt(places, sum).map((one) => ({ ...one, id: pattern.ask('elementId', one.element) }));
  return (values) =>
    asked.flatMap(({ element, id, amount }): Term[] => {
      const value = amount(values);
      // A node and a relationship may have the same id, and their variables differ in the first letter.
      return value === null ? [] : [[element[0] + values[id], value]];
    });
}

/** Null where an end is missing or unusable, or the period ends before it starts. */
function periodOf(start: Span | null, end: Span | null): Span | null {
  return start && end && start[0] <= end[1] ? [start[0], end[1]] : null;
}
