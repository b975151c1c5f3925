import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../resources/synthetic.js';
import { haversineKm } from '../../../src/analysis/geometry/geometry.ts';
import { centresWithin, nearestCentres } from '../../../src/analysis/indexes/centres.ts';
import { SLOW } from '../../support/run.js';
import { listsFrom, risesWithinOne, watched } from '../shapes.js';

const flat = (points) => Float64Array.from(points.flat());
const pick = (random, choices) => choices[Math.floor(random() * choices.length)];

const SCATTERS = {
  'the globe': (random) => [360 * random() - 180, 180 * random() - 90],
  'a city': (random) => [-74 + 0.1 * random(), 40.7 + 0.1 * random()],
  'the poles': (random) => [360 * random() - 180, pick(random, [-1, 1]) * Math.min(90, 89.9 + 0.12 * random())],
  'the antimeridian': (random) => [pick(random, [-1, 1]) * (180 - 0.1 * random()), 0.1 * random()],
  'longitudes from 0 to 360': (random) => [360 * random(), 180 * random() - 90],
  'a few spots': (random) => [pick(random, [-180, 180, 3, 3.01]), pick(random, [10, 10.03])],
};

describe.each(Object.keys(SCATTERS))('centres over %s agree with brute force', SLOW, async (name) => {
  const random = seededRandom(7);
  const points = Array.from({ length: 400 }, () => SCATTERS[name](random));
  const othersOf = (i) => [...points.keys()].filter((j) => j !== i);
  const distances = points.map((one) => points.map((other) => haversineKm(...one, ...other)));
  const km = (i, j) => distances[i][j];

  test.each([1, 8, 150, 399, 1000])('the nearest %d', async (count) => {
    const byDistance = (i) => othersOf(i).sort((a, b) => km(i, a) - km(i, b) || a - b);
    const nearest = (i) => byDistance(i).slice(0, count);
    const expected = points.map((_, i) => nearest(i).sort((a, b) => a - b));
    expect(await listsFrom(nearestCentres(flat(points), count))).toEqual(expected);
  });

  test.each([0, 2, km(0, 1), 3000, 30_000])('within %d km', async (reach) => {
    const expected = points.map((_, i) => othersOf(i).filter((j) => km(i, j) <= reach));
    expect(await listsFrom(centresWithin(flat(points), reach, Infinity))).toEqual(expected);
  });
});

test('ties on a regular grid go to the lower index, whatever the rounding', async () => {
  const row = Array.from({ length: 100 }, (_, i) => [-74 + 0.01 * i, 40.7]);
  expect(await listsFrom(nearestCentres(flat(row), 1))).toEqual(row.map((_, i) => [i === 0 ? 1 : i - 1]));
});

test('no centre, or one, has no neighbours', async () => {
  for (const points of [[], [[1, 2]]]) {
    expect(await listsFrom(nearestCentres(flat(points), 3))).toEqual(points.map(() => []));
    expect(await listsFrom(centresWithin(flat(points), 3, 0))).toEqual(points.map(() => []));
  }
});

test('too many pairs are refused, and at once', async () => {
  const five = new Float64Array(10);
  expect((await centresWithin(five, 1, 20)).items).toHaveLength(20);
  expect(await centresWithin(five, 1, 19)).toBeUndefined();
  const crowd = new Float64Array(200_000);
  expect(await watched((onProgress) => centresWithin(crowd, 1, 1000, onProgress))).toEqual({
    result: undefined,
    shares: [],
  });
});

test('long searches report their progress', async () => {
  const random = seededRandom(3);
  const centres = Float64Array.from({ length: 60_000 }, () => random());
  const searches = [
    (onProgress) => nearestCentres(centres, 8, onProgress),
    (onProgress) => centresWithin(centres, 1, Infinity, onProgress),
  ];
  for (const search of searches) {
    const { shares } = await watched(search);
    expect(shares.length).toBeGreaterThan(10);
    expect(risesWithinOne(shares)).toBe(true);
  }
});
