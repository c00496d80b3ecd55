import { compareKeys } from '../../core/names.js';
import type { NamedLink } from '../../graph/builder.js';
import type { KeyTable } from '../../graph/keyTable.js';
import { type LayerDefinition, namesOf, vertexLabels } from '../definition.js';
import { type Statement, statement } from '../neo4j/statement.js';
import { storedKeys } from '../neo4j/values.js';
import type { ReadContext } from '../readContext.js';
import {
  type AddEdge,
  type Evidence,
  evidenceOf,
  type Findings,
  firstKeys,
  type LayerReader,
  type RelationshipRow,
  type WholeRead,
} from './layerReader.js';
import { PathPattern, relationshipAt, type Values } from './pathPattern.js';
import { Tally } from './tally.js';
import { type Amount, hasThreshold } from './threshold.js';
import { layerNamer, wayOf } from './way.js';

type VisitWay = (from: string, to: string, layer: string, amount: Amount | null) => void;

/** A layer whose ways are single relationships. */
export class DirectLayer implements LayerReader {
  private readonly pattern: PathPattern;
  private readonly ends: ((values: Values) => string | null)[];
  private readonly split: number;
  private readonly layerNames: (value: unknown) => string[];
  private readonly amount: (values: Values) => Amount | null;
  private lacking = 0;

  constructor(
    private readonly context: ReadContext,
    private readonly layer: LayerDefinition,
  ) {
    const { definition, now } = context;
    this.pattern = new PathPattern(wayOf(definition, layer), layer, now);
    this.ends = [0, 1].map((place) => this.pattern.vertexAt(place, definition));
    this.split = layer.splitBy === undefined ? -1 : this.pattern.ask('property', relationshipAt(0), layer.splitBy);
    this.layerNames = layerNamer(layer);
    this.amount = layer.minSum ? this.pattern.amountsAt([], layer.minSum)[0].amount : () => null;
  }

  async readAll(keys: KeyTable, add: AddEdge, read: WholeRead): Promise<Findings> {
    const sample = await read.sample(vertexLabels(this.context.definition));
    await this.stream(this.query('linked/allDirect', { sample }), keys, add, true);
    return { lacking: this.lacking, misread: this.pattern.misread(), crowded: 0, largest: new Map() };
  }

  readAround(keys: KeyTable, count: number, add: AddEdge): Promise<void> {
    const query = this.query('linked/directAround', {
      keys: storedKeys(this.context.definition, firstKeys(keys, count)),
    });
    return this.stream(query, keys, add, false);
  }

  async readEvidence(link: NamedLink, limit: number): Promise<Evidence[]> {
    const { runner, definition, monitor } = this.context;
    const ends = { from: storedKeys(definition, [link.from]), to: storedKeys(definition, [link.to]) };
    const tally = new Tally(this.layer, monitor);
    const evidence = new Map<string, Evidence[]>();
    const query = this.query('linked/directBetween', ends);
    await runner.stream<[Values, ...RelationshipRow]>(query, ([values, ...row]) => {
      this.eachWay(values, (_from, _to, layer, amount) => {
        if (!link.layers.includes(layer)) return;
        tally.add(0, 1, layer, amount);
        const some = evidence.get(layer) ?? [];
        evidence.set(layer, some);
        if (some.length < limit) some.push(evidenceOf(definition, link, layer, row));
      });
    });
    const joining = new Set(hasThreshold(this.layer) ? [] : evidence.keys());
    tally.listEdges((_from, _to, layer) => joining.add(layer));
    return [...joining]
      .sort(compareKeys)
      .flatMap((layer) => evidence.get(layer) ?? [])
      .slice(0, limit);
  }

  /** With `once`, the statement gives a relationship only from its start, and otherwise from each vertex asked for. */
  private async stream(query: Statement, keys: KeyTable, add: AddEdge, once: boolean): Promise<void> {
    const { runner, monitor } = this.context;
    const tally = hasThreshold(this.layer) ? new Tally(this.layer, monitor) : null;
    const visit: VisitWay = (fromKey, toKey, layer, amount) => {
      const from = keys.add(fromKey);
      const to = keys.add(toKey);
      if (!tally || from === to) add(from, to, layer);
      else if (once && from > to) tally.add(to, from, layer, amount);
      else tally.add(from, to, layer, amount);
    };
    await runner.stream<[Values[]]>(query, ([relationships]) => {
      monitor.spend(100 * (1 + relationships.length));
      for (const values of relationships) this.eachWay(values, visit);
    });
    tally?.listEdges(add);
  }

  private eachWay(values: Values, visit: VisitWay): void {
    const from = this.ends[0](values);
    const to = this.ends[1](values);
    if (from === null || to === null) return;
    const verdict = this.pattern.judge(values);
    if (verdict === false) return;
    const amount = this.amount(values);
    const useless = amount === null && this.layer.minSum !== undefined && this.layer.minCount === undefined;
    const layers = verdict && !useless ? this.layerNames(values[this.split]) : [];
    if (layers.length === 0) this.lacking++;
    for (const layer of layers) visit(from, to, layer, amount);
  }

  private query(name: string, parameters: Statement['parameters']): Statement {
    const names = {
      ...namesOf(this.context.definition),
      types: this.pattern.shape.types[0],
      values: this.pattern.parts().values,
    };
    return statement(name, parameters, names);
  }
}
