import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unmonitored } from '../../../dist/src/core/workMonitor.js';
import { parseReadOptions, readDataset } from '../../../dist/src/formats/readDataset.js';
import { countsOf, fieldCases, fieldFolder } from '../../support/fieldCases.js';

test.each(fieldCases)('$folder', async ({ folder, files, attributes, flags = {}, counts, refusal }) => {
  const file = (name) => name && { path: join(fieldFolder, folder, name), name };
  const options = { ...parseReadOptions(flags), siblings: true, attributes: file(attributes) };
  const reading = readDataset(files.map(file), options, unmonitored);
  if (refusal) await expect(reading).rejects.toThrow(refusal);
  else expect(countsOf((await reading).report)).toEqual(counts);
});
