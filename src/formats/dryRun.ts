import { hasCode } from '../core/error.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { readDataset } from './readDataset.js';
import type { InputFile, ReadOptions } from './readOptions.js';
import type { ReadReport } from './report.js';
import { type TableSample, TableSamples } from './tableSample.js';

/** Plain data. A fault of the files is an outcome like any other, so that it comes with their first rows. */
export type DryRun = { tables: TableSample[] } & ({ report: ReadReport } | { fault: string });

export async function dryRun(files: readonly InputFile[], options: ReadOptions, monitor: WorkMonitor): Promise<DryRun> {
  const samples = new TableSamples();
  try {
    const { report } = await readDataset(files, options, monitor, samples);
    return { report, tables: samples.list() };
  } catch (error) {
    if (!hasCode(error, 'BAD_USER_INPUT')) throw error;
    return { fault: error.message, tables: samples.list() };
  }
}
