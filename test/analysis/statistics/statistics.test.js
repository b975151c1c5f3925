import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { giStar, spreadOf } from '../../../src/analysis/gi-star.ts';
import { criticalZ, twoSidedP } from '../../../src/analysis/statistics/normal.ts';
import { SignificanceTest } from '../../../src/analysis/statistics/significance.ts';
import { moments } from '../../../src/analysis/statistics/summaries.ts';
import { historyOf, mannKendall } from '../../../src/analysis/statistics/trend.ts';
import { discoveries } from '../../support/reference.js';
import { describeReal, real, records, text } from '../../support/run.js';

/** How many pass each level, given each cell's z and, if there is one, its exact p. */
function passing(scores, exactPs = []) {
  const test = new SignificanceTest(scores.length, { p: (_, cell) => exactPs[cell] ?? 0 });
  const cells = Float64Array.from(scores.keys());
  test.add({
    z: Float64Array.from(scores),
    sums: cells,
    weights: cells,
    lowest: Math.min(...scores),
    highest: Math.max(...scores),
  });
  return test.finish(true).thresholds.map(({ cells }) => cells);
}

// erfc(z / √2), from the C library.
test.each([
  [0, 1.0],
  [0.5, 0.6170750774519738],
  [1.96, 0.04999579029644087],
  [2, 0.04550026389635844],
  [2.5, 0.012419330651552278],
  [4, 6.334248366623993e-5],
  [8, 1.2441921148543639e-15],
  [20, 5.507248237212663e-89],
  [37, 1.1451142445050278e-299],
])('p at z = %d is right to twelve digits', (z, p) => {
  expect(Math.abs(twoSidedP(-z) / p - 1)).toBeLessThan(1e-12);
});

test('false discovery control passes what the sorted procedure passes', () => {
  const score = fc.oneof(
    fc.integer({ min: -40, max: 40 }).map((n) => n / 10),
    fc.double({ min: -9, max: 9, noNaN: true }),
  );
  const exactP = fc.integer({ min: 0, max: 60 }).map((n) => 0.77 ** n);
  const property = fc.property(
    fc.array(fc.tuple(score, exactP), { minLength: 1, maxLength: 300, size: 'max' }),
    (cells) => {
      const scores = cells.map(([z]) => z);
      const expected = (pValues) => [0.01, 0.05, 0.1].map((rate) => discoveries(pValues, rate));
      expect(passing(scores)).toEqual(expected(scores.map(twoSidedP)));
      const exactPs = cells.map(([, p]) => p);
      expect(passing(scores, exactPs)).toEqual(expected(cells.map(([z, p]) => Math.max(p, twoSidedP(z)))));
    },
  );
  fc.assert(property, { seed: 14, numRuns: 500 });
});

test('Mann–Kendall counts what all pairs count', () => {
  const property = fc.property(
    fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 2, maxLength: 70, size: 'max' }),
    (series) => {
      const s = series
        .flatMap((early, i) => series.slice(i + 1).map((late) => Math.sign(late - early)))
        .reduce((a, b) => a + b, 0);
      expect(mannKendall(Float64Array.from(series)).s).toBe(s);
    },
  );
  fc.assert(property, { seed: 15 });
});

test('a small spread around a large mean keeps its digits', () => {
  expect(moments([1e9 + 1, 1e9 + 3], 2)).toEqual({ mean: 1e9 + 2, deviation: 1 });
});

describe('patterns, where 2 is significant', () => {
  const patternOf = (series, sign) => {
    const z = Float64Array.from(series, (score) => sign * score);
    const heat = Int8Array.from(z, (score) => (Math.abs(score) >= 2 ? Math.sign(score) : 0));
    return historyOf(heat, mannKendall(z)).pattern;
  };
  const HOT = {
    new: [0, 0, 0, 0, 0, 0, 0, 0, 0, 2],
    consecutive: [0, 0, 3, 3, 3, 3, 3, 3, 3, 3],
    sporadic: [0, 3, 0, 0, 0, 0, 0, 0, 3, 3],
    oscillating: [0, 0, -2, 0, 0, 0, 0, 0, 0, 3],
    intensifying: [0, 3, 4, 5, 6, 7, 8, 9, 10, 11],
    persistent: [3, 4, 3, 4, -3, 4, 3, 4, 3, 3],
    diminishing: [12, 11, 10, 9, 8, 7, 6, 5, 4, 3],
    historical: [3, 3, 3, 3, 3, 3, 3, 3, 3, -3],
  };
  test.each(Object.keys(HOT))('%s hot', (kind) => expect(patternOf(HOT[kind], 1)).toBe(`${kind} hot`));
  test.each(Object.keys(HOT))('%s cold', (kind) => expect(patternOf(HOT[kind], -1)).toBe(`${kind} cold`));
  test('none', () => expect(patternOf([3, 3, 3, 3, 3, 3, 3, 3, 0, 1.99], 1)).toBe('none'));
});

describeReal('published values', () => {
  const table = (name) => records(text(real(`statistics/${name}.csv`)));
  const published = (start) => table('published').find((row) => row.case.startsWith(start)).published;
  const score = (values, block) => {
    const { mean, deviation } = moments(values, values.length);
    const sum = block.reduce((total, i) => total + values[i], 0);
    return giStar(sum, block.length, mean, spreadOf(block.length, { cellCount: values.length, deviation }));
  };
  const within = (rows, { x, y }, reach) =>
    [...rows.keys()].filter((i) => Math.hypot(rows[i].x - x, rows[i].y - y) <= reach);

  test('Gi* of Getis and Ord, 1996', () => {
    const rows = table('getisord_1996');
    expect(
      score(
        rows.map(({ val }) => val),
        within(rows, rows[119], 30),
      ),
    ).toBeCloseTo(published('Gi* z; row 120'), 5);
  });

  test('Gi* of Anselin, 1995', () => {
    const rows = table('afcon');
    for (const { row, neighbour_rows: neighbours, published_gistar_z: z } of rows) {
      expect(
        score(
          rows.map(({ totcon }) => totcon),
          `${row} ${neighbours}`.split(' ').map((n) => n - 1),
        ),
      ).toBeCloseTo(z, 7);
    }
  });

  test("Gi* of esda's example", () => {
    const rows = table('esda_6points');
    for (const row of rows)
      expect(
        score(
          rows.map(({ val }) => val),
          within(rows, row, 15),
        ),
      ).toBeCloseTo(row.published_gistar_z, 7);
  });

  test('Mann–Kendall', () => {
    const { s, variance, z, p } = mannKendall(Float64Array.from(table('mk_births'), ({ births }) => births));
    expect([s, variance]).toEqual([published('Mann-Kendall S'), published('Mann-Kendall varS')]);
    expect(z).toBeCloseTo(published('Mann-Kendall z'), 12);
    expect(p).toBeCloseTo(published('Mann-Kendall p'), 14);
  });

  test('Benjamini and Hochberg, 1995', () => {
    const rows = table('bh_1995');
    const expected = [0.01, 0.05, 0.1].map((rate) => rows.filter((row) => row.published_bh_adjusted <= rate).length);
    expect(passing(rows.map(({ p }) => criticalZ(p)))).toEqual(expected);
    expect(expected[1]).toBe(published('BH rejections'));
  });
});
