import { expect, test } from 'vitest';
import { writeBatches } from '../../src/store/neo4j/batches.js';
import { DatabaseFailure } from '../../src/store/neo4j/failure.js';

const NO_MEMORY = new DatabaseFailure('TOO_LARGE', 'LIMIT_EXCEEDED', 'No memory.');

/** Writes the batches to a stand-in that has memory for so many items at once. */
async function written(batches, room) {
  const items = [];
  let held = 0;
  let most = 0;
  const write = async (_, some) => {
    if (held + some.length > room) throw NO_MEMORY;
    held += some.length;
    most = Math.max(most, held);
    for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
    held -= some.length;
    items.push(...some);
  };
  await writeBatches({ write: (work) => work() }, batches, write, 2);
  return { items: items.sort(), most };
}

test('two batches are under way at once, and no more', async () => {
  expect(await written([[1], [2], [3], [4]], 9)).toEqual({ items: [1, 2, 3, 4], most: 2 });
});

test('a batch that lacks memory beside another is tried again alone, and shrinks only then', async () => {
  expect(await written([[1], [2], [3], [4]], 1)).toEqual({ items: [1, 2, 3, 4], most: 1 });
  expect(await written([[1, 2, 3], [4, 5, 6], [7]], 1)).toEqual({ items: [1, 2, 3, 4, 5, 6, 7], most: 1 });
});

test('an item that does not fit by itself fails the work', async () => {
  await expect(written([[1], [2]], 0)).rejects.toBe(NO_MEMORY);
});
