import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FirmTrussError, hasCode } from '../../src/core/error.js';
import { packageFile } from '../../src/packageFile.js';
import type { Service } from '../../src/service/service.js';

const NAME = 'example';
const KEY = 'mira';

export const EXAMPLE_QUERY = `{
  graph(name: "${NAME}") {
    community(query: ["${KEY}"], k: 4, lambda: 2) {
      community { vertices { nodes { name } } layers { name } diameter }
    }
  }
}`;

/** Imports the example into the local database whose home this is, unless it has been there before. */
export async function loadExampleOnce(service: Service, home: string, say: (line: string) => void): Promise<void> {
  const marker = join(home, 'example-loaded');
  if (existsSync(marker)) return;
  const file = (name: string) => ({ path: packageFile(`examples/${name}`), name });
  try {
    const { ended } = await service.changes.import({
      graph: NAME,
      files: [file('harbour-edges.csv')],
      read: { attributes: file('harbour-people.csv') },
      options: { replace: false, force: false, index: true },
    });
    say(`Loading the graph "${NAME}": the people of a made-up harbour town.`);
    const failure = await ended;
    if (failure) throw failure;
  } catch (error) {
    // Another command is at it, or was killed at it a moment ago. The next start will see.
    if (hasCode(error, 'IN_USE')) return;
    if (!hasCode(error, 'ALREADY_EXISTS')) throw error;
  }
  writeFileSync(marker, 'While this file is here, `firmtruss serve --example` does not load the example again.\n');
}

/** Whether `EXAMPLE_QUERY` has an answer: the user may have deleted or replaced the graph. */
export async function hasExample(service: Service): Promise<boolean> {
  try {
    const request = { kind: 'CLOSEST', query: [KEY], k: 4, lambda: 2 } as const;
    return (await service.searches.search(await service.graph(NAME), request)).answer !== null;
  } catch (error) {
    if (error instanceof FirmTrussError) return false;
    throw error;
  }
}
