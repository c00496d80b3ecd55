import type { Watch } from '../core/watch.js';
import type { Dataset } from '../graph/dataset.js';
import { DatasetBuilder } from './datasetBuilder.js';
import { openText } from './inputText.js';
import { DEFAULT_MAX_BYTES } from './limits.js';
import type { InputFile, ReadOptions } from './readOptions.js';
import { isVectorFile, readVectors } from './readVectors.js';
import type { ReadReport } from './report.js';
import { splitRows } from './rows.js';

export { type InputFile, parseReadOptions, type ReadOptions } from './readOptions.js';
export { describeReport, type ReadReport } from './report.js';

/** Reads files into one graph, and says how it understood them. */
export async function readDataset(
  files: readonly InputFile[],
  options: ReadOptions,
  watch: Watch,
): Promise<{ dataset: Dataset; report: ReadReport }> {
  const builder = new DatasetBuilder(options);
  const budget = { most: options.maxBytes ?? DEFAULT_MAX_BYTES, used: 0 };
  for (const file of options.attributes ? [...files, options.attributes] : files) {
    const text = await openText(file, options.encoding, budget, watch);
    builder.files.push(text.report);
    try {
      if (isVectorFile(text.head)) await readVectors(text, builder);
      else {
        text.report.format = "the paper's format";
        await splitRows(text.chunks, { name: file.name, separator: ' ', skipLines: 1 }, (row) => {
          text.report.rowCount++;
          const fault = row.length === 3 ? builder.addEdgeCells(row, 1, 2, 0) : 'Expected a layer and two vertices.';
          if (fault) builder.badRow(row.line, fault);
        });
      }
    } finally {
      await text.close();
    }
  }
  return builder.build();
}
