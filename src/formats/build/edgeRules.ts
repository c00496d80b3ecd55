import { type CalendarUnit, dateOfSeconds, dateOfText, periodName } from '../../core/calendar.js';
import { quote } from '../../core/error.js';
import { type Column, flaggedColumn } from '../infer/edgeSample.js';
import { cellValue, isMissing, weightOf } from '../infer/numbers.js';
import type { DatasetBuilder } from './datasetBuilder.js';

/** Says which layers a row's edge is in, from its layer, weight and time. Tables and attributes of edges share this. */
export class EdgeRules {
  /** Whether each row is one edge, in the layer of its cell or its file. */
  readonly plain: boolean;
  private readonly layer: number;
  private readonly weight: number;
  private readonly ownLayers: readonly number[];
  private readonly split: number;

  constructor(
    private readonly header: readonly string[],
    private readonly columns: readonly Column[],
    private readonly builder: DatasetBuilder,
  ) {
    const { minWeight, splitBy } = builder.options;
    this.layer = columns.findIndex((column) => column === 'layer' || column === 'layer, if any');
    this.weight = columns.findIndex((column) => column.startsWith('weight'));
    this.ownLayers = columns.flatMap((column, i) => (column === 'layer of its own' ? i : []));
    const byRole = splitBy === 'time' && !header.includes('time') ? columns.indexOf(splitBy) : -1;
    this.split = byRole >= 0 ? byRole : (flaggedColumn(header, splitBy, builder) ?? -1);
    const special = columns.some((column) => /^(layer, if any|layer of its own|weight, .*)$/.test(column));
    this.plain = !special && minWeight === undefined && splitBy === undefined;
  }

  /** The layers, none where the row is left out, or a fault. `usual` is the layer of a row that names none. */
  layersOf(cell: (column: number) => string, usual?: string): string[] | string {
    const layers = this.ownLayers.length > 0 ? this.markedLayers(cell) : this.namedLayer(cell, usual);
    if (typeof layers === 'string' || this.split < 0 || layers.length === 0) return layers;
    const { splitEvery } = this.builder.options;
    const text = cell(this.split);
    if (text === '' || isMissing(text)) return `The edge has no ${quote(this.header[this.split])} to split by.`;
    const value = splitEvery ? periodOf(text, splitEvery.toUpperCase() as CalendarUnit) : text;
    if (value === undefined) return `${quote(text)} is neither a date such as 2024-03-05 nor seconds since 1970.`;
    return layers.map((layer) => `${layer}:${value}`);
  }

  private namedLayer(cell: (column: number) => string, usual?: string): string[] | string {
    const kept = this.keeps(cell);
    if (kept !== true) return kept || [];
    return [
      (this.layer >= 0 && cell(this.layer)) ||
        (!this.builder.options.layerPerFile && usual) ||
        this.builder.layerOfFile(),
    ];
  }

  /** `--min-weight` applies to each layer's own cell, unless the row has a weight. */
  private markedLayers(cell: (column: number) => string): string[] | string {
    const kept = this.keeps(cell);
    if (kept !== true) return kept || [];
    const layers: string[] = [];
    this.builder.monitor.spend(10 * this.ownLayers.length);
    for (const column of this.ownLayers) {
      const value = cellValue(cell(column));
      if (Number.isNaN(value))
        return `Expected a number, yes or no as ${quote(this.header[column])}, not ${quote(cell(column))}.`;
      if (value !== 0 && (this.weight >= 0 || this.builder.keepsWeight(value, true))) layers.push(this.header[column]);
    }
    if (layers.length === 0) this.builder.drop('rows in no layer');
    return layers;
  }

  /** Whether the row's weight lets it stay, or a fault. */
  private keeps(cell: (column: number) => string): boolean | string {
    const { builder } = this;
    const text = this.weight < 0 ? '' : cell(this.weight);
    const zeroIsNoEdge = this.columns[this.weight] === 'weight, 0 for no edge';
    if (text === '' && !zeroIsNoEdge) return this.ownLayers.length > 0 || builder.keepsWeight(undefined);
    const value = zeroIsNoEdge ? cellValue(text) : weightOf(text);
    if (Number.isNaN(value) && (zeroIsNoEdge || builder.options.minWeight !== undefined))
      return `The weight ${quote(text)} is not a number.`;
    if (value !== 0 || !zeroIsNoEdge) return builder.keepsWeight(value, zeroIsNoEdge);
    builder.drop('rows with 0 for no edge');
    return false;
  }
}

function periodOf(text: string, unit: CalendarUnit): string | undefined {
  const date = /^-?\d+(\.\d+)?(e\+\d+)?$/i.test(text) ? dateOfSeconds(Number(text)) : dateOfText(text, false);
  return date ? periodName(date, unit) : undefined;
}
