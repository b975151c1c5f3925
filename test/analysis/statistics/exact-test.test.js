import fc from 'fast-check';
import { expect, test } from 'vitest';
import { binomialTest, drawnTest } from '../../../src/analysis/statistics/exact-test.ts';
import { moments } from '../../../src/analysis/statistics/summaries.ts';

const [HOT, COLD] = [1, -1];
const populationOf = (values, cellCount) => ({
  values: Float64Array.from(values),
  cellCount,
  ...moments(values, cellCount),
});

/** Every way to draw, with replacement. */
function allSums(values, draws) {
  return draws === 0 ? [0] : allSums(values, draws - 1).flatMap((sum) => values.map((value) => sum + value));
}

function twiceTail(sums, sum, side) {
  const inTail = sums.filter((other) => side * (other - sum) >= -1e-9);
  return Math.min(1, (2 * inTail.length) / sums.length);
}

/** A cube's cells, some of them empty, and a block of its first few. */
const cubeOf = (value) =>
  fc.record({
    occupied: fc.array(value, { minLength: 4, maxLength: 7 }),
    empty: fc.integer({ min: 0, max: 3 }),
    weight: fc.integer({ min: 1, max: 4 }),
    side: fc.constantFrom(HOT, COLD),
  });

function pAndTruth({ occupied, empty, weight, side }) {
  fc.pre(new Set(occupied).size > 1);
  const cells = [...occupied, ...Array(empty).fill(0)];
  const sum = cells.slice(0, weight).reduce((total, value) => total + value);
  const p = drawnTest(populationOf(occupied, cells.length), new Set([weight, 4])).p(side, sum, weight);
  return { p, sum, sums: allSums(cells, weight) };
}

test('drawn sums of whole numbers have the tails that counting every draw gives', () => {
  const property = fc.property(cubeOf(fc.integer({ min: -5, max: 40 })), (cube) => {
    const { p, sum, sums } = pAndTruth(cube);
    expect(p).toBeCloseTo(twiceTail(sums, sum, cube.side), 12);
  });
  fc.assert(property, { seed: 31, numRuns: 300 });
});

test('drawn sums of fractions err on the safe side, and by little', () => {
  const property = fc.property(cubeOf(fc.integer({ min: -500, max: 4000 }).map((n) => n / 97)), (cube) => {
    const { p, sum, sums } = pAndTruth(cube);
    const range = Math.max(...cube.occupied, 0) - Math.min(...cube.occupied, 0);
    expect(p).toBeGreaterThanOrEqual(0.99 * twiceTail(sums, sum, cube.side));
    expect(p).toBeLessThanOrEqual(twiceTail(sums, sum - (cube.side * range) / 4, cube.side) + 1e-12);
  });
  fc.assert(property, { seed: 32, numRuns: 300 });
});

test('a drawn tail keeps its digits far out', () => {
  const exact = drawnTest(populationOf(Array(1000).fill(1), 1e6), new Set([27]));
  expect(exact.p(HOT, 27, 27) / 2e-81).toBeCloseTo(1, 10);
});

test('counts too large to convolve exactly go on a coarser lattice', () => {
  const values = Array.from({ length: 5000 }, (_, i) => 1 + i * 37);
  const sum = 27 * 92_482 + 2 * Math.sqrt(27) * 53_405;
  expect(drawnTest(populationOf(values, 5000), new Set([27])).p(HOT, sum, 27)).toBeCloseTo(0.0455, 1.7);
});

test('the binomial tails are those of exact fractions', () => {
  const [points, cells, weight] = [400n, 90n, 27n];
  const ways = [(cells - weight) ** points];
  for (let k = 1n; k <= points; k++) ways.push((ways.at(-1) * (points - k + 1n) * weight) / (k * (cells - weight)));
  const chanceOf = (some) => Number((some.reduce((a, b) => a + b) * 10n ** 250n) / cells ** points) / 1e250;

  const exact = binomialTest(400, 90);
  for (const sum of [121, 150, 260, 400])
    expect(exact.p(HOT, sum, 27) / (2 * chanceOf(ways.slice(sum)))).toBeCloseTo(1, 10);
  for (const sum of [0, 30, 118])
    expect(exact.p(COLD, sum, 27) / (2 * chanceOf(ways.slice(0, sum + 1)))).toBeCloseTo(1, 10);
});
