import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const fieldFolder = join(import.meta.dirname, '../fixtures/field');
export const fieldCases = JSON.parse(readFileSync(join(fieldFolder, 'cases.json'), 'utf8'));

/** The files of some cases, with those that lie beside the ones listed. */
export function fieldFiles(cases = fieldCases) {
  return cases.flatMap(({ folder }) =>
    readdirSync(join(fieldFolder, folder))
      .sort()
      .map((name) => ({ name, content: readFileSync(join(fieldFolder, folder, name)) })),
  );
}

export const countsOf = (report) => [
  report.vertexCount - report.isolatedVertexCount,
  report.edgeCount,
  report.layerCount,
];
