import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberLines } from '../../src/output/csv.ts';

test('rows are written as `String` writes their numbers, also where they start alike', () => {
  const decimal = fc
    .tuple(fc.integer(), fc.integer({ min: 0, max: 12 }))
    .map(([digits, places]) => digits / 10 ** places);
  const number = fc.oneof(
    decimal,
    fc.double(),
    fc.constantFrom(0, -0, 1000, 999999.999999999, 1e6, 1e-6, 10.000000001),
  );
  const rowsOfWidth = (width) =>
    fc.array(fc.tuple(fc.array(number, { minLength: width, maxLength: width }), fc.boolean()), { minLength: 1 });
  const property = fc.property(fc.integer({ min: 1, max: 6 }).chain(rowsOfWidth), (drawn) => {
    const rows = [];
    for (const [row, repeats] of drawn) {
      rows.push(repeats && rows.length > 0 ? [...rows.at(-1).slice(0, 2), ...row.slice(2)] : row);
    }
    expect(numberLines(rows)).toBe(rows.map((row) => `${row.join(',')}\n`).join(''));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
