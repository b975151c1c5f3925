import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convolve } from '../../../src/analysis/statistics/exact-test.ts';

test('a convolution is the sum of its products, to the last bit, wherever the zeros stand', () => {
  const chance = fc.oneof(fc.constant(0), fc.double({ min: 1e-9, max: 1, noNaN: true }));
  const chances = fc.array(chance, { minLength: 1, maxLength: 20 }).map((list) => Float64Array.from(list));
  const property = fc.property(chances, chances, (first, second) => {
    const expected = new Float64Array(first.length + second.length - 1);
    for (const [j, b] of second.entries()) for (const [i, a] of first.entries()) expected[i + j] += a * b;
    expect([...convolve(first, second)]).toEqual([...expected]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
