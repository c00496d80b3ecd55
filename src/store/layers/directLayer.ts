import type { NamedLink } from '../../graph/builder.js';
import type { KeyTable } from '../../graph/keyTable.js';
import { type LayerDefinition, namesOf } from '../definition.js';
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
import { layerNamer, wayOf } from './way.js';

/** A layer in which one relationship makes an edge. */
export class DirectLayer implements LayerReader {
  private readonly pattern: PathPattern;
  private readonly ends: ((values: Values) => string | null)[];
  private readonly split: number;
  private readonly layerNames: (value: unknown) => string[];
  private lacking = 0;

  constructor(
    private readonly context: ReadContext,
    layer: LayerDefinition,
  ) {
    const { definition, now } = context;
    this.pattern = new PathPattern(wayOf(definition.label, layer), layer, now);
    this.ends = [0, 1].map((place) => this.pattern.vertexAt(place, definition));
    this.split = layer.splitBy === undefined ? -1 : this.pattern.ask('property', relationshipAt(0), layer.splitBy);
    this.layerNames = layerNamer(layer);
  }

  async readAll(keys: KeyTable, add: AddEdge, read: WholeRead): Promise<Findings> {
    const sample = await read.sample(this.context.definition.label);
    await this.stream(this.query('linked/allDirect', { sample }), keys, add);
    return { lacking: this.lacking, misread: this.pattern.misread(), crowded: 0, largest: new Map() };
  }

  readAround(keys: KeyTable, count: number, add: AddEdge): Promise<void> {
    const query = this.query('linked/directAround', {
      keys: storedKeys(this.context.definition, firstKeys(keys, count)),
    });
    return this.stream(query, keys, add);
  }

  async readEvidence(link: NamedLink, limit: number): Promise<Evidence[]> {
    const { from, to, layers } = link;
    const { runner, definition } = this.context;
    const ends = { from: storedKeys(definition, [from]), to: storedKeys(definition, [to]) };
    const evidence: Evidence[] = [];
    await runner.stream<[Values, ...RelationshipRow]>(this.query('linked/directBetween', ends), ([values, ...row]) => {
      this.eachEdge(values, (_from, _to, layer) => {
        if (evidence.length < limit && layers.includes(layer)) evidence.push(evidenceOf(definition, link, layer, row));
      });
    });
    return evidence;
  }

  private stream(query: Statement, keys: KeyTable, add: AddEdge): Promise<void> {
    const { runner, monitor } = this.context;
    const visit = (from: string, to: string, layer: string) => add(keys.add(from), keys.add(to), layer);
    return runner.stream<[Values[]]>(query, ([relationships]) => {
      monitor.spend(100 * (1 + relationships.length));
      for (const values of relationships) this.eachEdge(values, visit);
    });
  }

  private eachEdge(values: Values, visit: (from: string, to: string, layer: string) => void): void {
    const from = this.ends[0](values);
    const to = this.ends[1](values);
    if (from === null || to === null) return;
    const verdict = this.pattern.judge(values);
    if (verdict === false) return;
    const layers = verdict ? this.layerNames(values[this.split]) : [];
    if (layers.length === 0) this.lacking++;
    for (const layer of layers) visit(from, to, layer);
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
