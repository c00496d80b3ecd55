import type { WorkMonitor } from '../../core/workMonitor.js';
import { grown } from '../../graph/arrays.js';
import type { GraphBuilder } from '../../graph/builder.js';
import { KeyTable } from '../../graph/keyTable.js';

/** As outgoing.cypher gives them. Null for one of a type that no layer has. */
export type Relationships = readonly (number | null)[];

const id = new Float64Array(1);
const idBytes = new Uint8Array(id.buffer);

/** The relationships of one scan. They name their ends by id, so they wait here until all the vertices are known. */
export class ScannedRelationships {
  /** Numbers the vertices' nodes by their ids. */
  private readonly nodes = new KeyTable();
  private vertexOfNode = new Int32Array(16);
  private count = 0;
  private from = new Int32Array(16);
  private to = new Float64Array(16);

  /** `layersOfType` names the layers of each type number. */
  constructor(private readonly layersOfType: readonly (readonly string[])[]) {}

  add(vertex: number, nodeId: number, relationships: Relationships): void {
    id[0] = nodeId;
    const node = this.nodes.addBytes(idBytes, 0, idBytes.length);
    this.vertexOfNode = grown(this.vertexOfNode, node + 1);
    this.vertexOfNode[node] = vertex;
    this.from = grown(this.from, this.count + relationships.length);
    this.to = grown(this.to, this.count + relationships.length);
    for (const relationship of relationships) {
      if (relationship === null) continue;
      this.from[this.count] = vertex;
      this.to[this.count++] = relationship;
    }
  }

  /** Those that end at a node which is no vertex are left out. */
  addEdgesTo(builder: GraphBuilder, monitor: WorkMonitor): void {
    const layersOfType = this.layersOfType.map((names) => names.map((name) => builder.layer(name)));
    for (let i = 0; i < this.count; i++) {
      if (i % 4096 === 0) monitor.spend(100_000);
      id[0] = Math.floor(this.to[i] / layersOfType.length);
      const node = this.nodes.findBytes(idBytes);
      if (node < 0) continue;
      for (const layer of layersOfType[this.to[i] - id[0] * layersOfType.length])
        builder.edges.add(this.from[i], this.vertexOfNode[node], layer);
    }
  }
}
