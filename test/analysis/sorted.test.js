import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortInSteps } from '../../src/base/arrays.ts';

test('numbers come out sorted however often they repeat, with a pause for each part', () => {
  const number = fc.oneof(fc.integer({ min: 1, max: 5 }), fc.double({ min: 1, noNaN: true }));
  const property = fc.property(fc.array(number, { maxLength: 400, size: 'max' }), (numbers) => {
    const values = Float64Array.from(numbers);
    const pauses = [...sortInSteps(values, 8)];
    expect([...values]).toEqual(numbers.toSorted((a, b) => (a > b) - (a < b)));
    expect(pauses.length).toBeGreaterThanOrEqual(new Set(numbers).size / 8);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
