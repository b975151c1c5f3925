import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../resources/synthetic.js';
import { haversineKm } from '../../../src/analysis/geometry/geometry.ts';
import { centresWithin, nearestCentres } from '../../../src/analysis/indexes/centres.ts';
import { finish, listsFrom, risesWithinOne } from './shapes.js';

const flat = (points) => Float64Array.from(points.flat());
const pick = (random, choices) => choices[Math.floor(random() * choices.length)];

const SCATTERS = {
  'the globe': (random) => [360 * random() - 180, 180 * random() - 90],
  'a city': (random) => [-74 + 0.1 * random(), 40.7 + 0.1 * random()],
  'the poles': (random) => [360 * random() - 180, pick(random, [-1, 1]) * Math.min(90, 89.9 + 0.12 * random())],
  'the antimeridian': (random) => [pick(random, [-1, 1]) * (180 - 0.1 * random()), 0.1 * random()],
  'a few spots': (random) => [pick(random, [-180, 180, 3, 3.01]), pick(random, [10, 10.03])],
};

describe.each(Object.keys(SCATTERS))('centres over %s agree with brute force', (name) => {
  const random = seededRandom(7);
  const points = Array.from({ length: 400 }, () => SCATTERS[name](random));
  const othersOf = (i) => [...points.keys()].filter((j) => j !== i);
  const distances = points.map((one) => points.map((other) => haversineKm(...one, ...other)));
  const km = (i, j) => distances[i][j];

  test.each([1, 8, 150, 399, 1000])('the nearest %d', (count) => {
    const byDistance = (i) => othersOf(i).sort((a, b) => km(i, a) - km(i, b) || a - b);
    const nearest = (i) => byDistance(i).slice(0, count);
    const expected = points.map((_, i) => nearest(i).sort((a, b) => a - b));
    expect(listsFrom(nearestCentres(flat(points), count))).toEqual(expected);
  });

  test.each([0, 2, km(0, 1), 3000, 30_000])('within %d km', (reach) => {
    const expected = points.map((_, i) => othersOf(i).filter((j) => km(i, j) <= reach));
    expect(listsFrom(centresWithin(flat(points), reach, Infinity))).toEqual(expected);
  });
});

test('ties on a regular grid go to the lower index, whatever the rounding', () => {
  const row = Array.from({ length: 100 }, (_, i) => [-74 + 0.01 * i, 40.7]);
  expect(listsFrom(nearestCentres(flat(row), 1))).toEqual(row.map((_, i) => [i === 0 ? 1 : i - 1]));
});

test('no centre, or one, has no neighbours', () => {
  for (const points of [[], [[1, 2]]]) {
    expect(listsFrom(nearestCentres(flat(points), 3))).toEqual(points.map(() => []));
    expect(listsFrom(centresWithin(flat(points), 3, 0))).toEqual(points.map(() => []));
  }
});

test('too many pairs are refused, and at once', () => {
  const five = new Float64Array(10);
  expect(finish(centresWithin(five, 1, 20)).result.items).toHaveLength(20);
  expect(finish(centresWithin(five, 1, 19)).result).toBeUndefined();
  const crowd = new Float64Array(200_000);
  expect(finish(centresWithin(crowd, 1, 1000)).result).toBeUndefined();
  // It pauses while it builds its index, and makes no progress after that.
  expect(new Set(centresWithin(crowd, 1, 1000))).toEqual(new Set([0]));
});

test('long searches report their progress', () => {
  const random = seededRandom(3);
  const centres = Float64Array.from({ length: 60_000 }, () => random());
  for (const search of [nearestCentres(centres, 8), centresWithin(centres, 1, Infinity)]) {
    const { shares } = finish(search);
    expect(shares.length).toBeGreaterThan(10);
    expect(risesWithinOne(shares)).toBe(true);
  }
});
