import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cache } from '../../src/runtime/cache.js';

const LIMIT = 2 ** 20;
const step = fc.tuple(
  fc.constantFrom('get', 'set', 'set', 'delete'),
  fc.constantFrom(...'abcdefgh'),
  fc.integer({ min: 0, max: 11 }),
);

test('a cache keeps just the most recently used values that fit', () => {
  const property = fc.property(fc.array(step, { minLength: 60, maxLength: 60 }), (steps) => {
    const cache = new Cache(1);
    /** The most recently used last. Values are in units of 100,000 bytes, of which ten fit. */
    let kept = [];
    for (const [action, name, units] of steps) {
      const known = kept.find((entry) => entry.name === name);
      const entry = action === 'set' ? { name, units } : known;
      if (action === 'get') expect(cache.get(name)).toBe(known);
      else cache[action](name, entry, 100_000 * units);
      kept = kept.filter((other) => other !== known);
      if (entry && action !== 'delete' && entry.units <= 10) kept.push(entry);
      while (kept.reduce((sum, other) => sum + other.units, 0) > 10) kept.shift();
      expect(cache.bytes).toBeLessThanOrEqual(LIMIT);
    }
  });
  fc.assert(property, { seed: 1 });
});
