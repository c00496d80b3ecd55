import type { NamedLink } from '../../graph/builder.js';
import type { KeyTable } from '../../graph/keyTable.js';
import type { AddEdge, Evidence, Findings, LayerReader, WholeRead } from './layerReader.js';

/** Gives another reader's edges under the names that a slice has for their layers. */
export class MergedLayer implements LayerReader {
  constructor(
    private readonly reader: LayerReader,
    private readonly merged: ReadonlyMap<string, string>,
  ) {}

  async readAll(keys: KeyTable, add: AddEdge, read: WholeRead): Promise<Findings> {
    const findings = await this.reader.readAll(keys, this.renaming(add), read);
    const rising = [...findings.largest].sort(([, a], [, b]) => a.pairs - b.pairs);
    return { ...findings, largest: new Map(rising.map(([layer, shared]) => [this.nameOf(layer), shared])) };
  }

  readAround(keys: KeyTable, count: number, add: AddEdge): Promise<void> {
    return this.reader.readAround(keys, count, this.renaming(add));
  }

  async readEvidence(link: NamedLink, limit: number): Promise<Evidence[]> {
    const layers = [...link.layers, ...this.merged.keys()].filter((layer) => link.layers.includes(this.nameOf(layer)));
    const evidence = await this.reader.readEvidence({ ...link, layers }, limit);
    return evidence.map((one) => ({ ...one, layer: this.nameOf(one.layer) }));
  }

  private renaming(add: AddEdge): AddEdge {
    return (from, to, layer) => add(from, to, this.nameOf(layer));
  }

  private nameOf(layer: string): string {
    return this.merged.get(layer) ?? layer;
  }
}
