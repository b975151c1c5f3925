import { expect, test } from 'vitest';
import { EARTH_RADIUS_KM } from '../../src/analysis/geometry/geometry.ts';
import { centroidOf, km2Of } from '../../src/analysis/geometry/measures.ts';
import { box, near, shape } from './shapes.js';

const boxes = (...corners) => corners.flatMap((each) => shape(box(...each)));
const GLOBE = 4 * Math.PI * EARTH_RADIUS_KM ** 2;
const HOLE = box(0, 0, 2, 2);
const TRIANGLE = [
  [0, 0],
  [90, 0],
  [0, 90],
];

test.each([
  ['a triangle', shape(TRIANGLE), 30, 30],
  ['a hole wound like its outline', shape(box(0, 0, 4, 4), HOLE), 7 / 3, 7 / 3],
  ['a hole wound the other way', shape(box(0, 0, 4, 4), [...HOLE].reverse()), 7 / 3, 7 / 3],
  ['parts, by their areas', boxes([0, 0, 1, 1], [10, 0, 13, 1]), 8.75, 0.5],
  ['a tiny shape far from the origin', boxes([170, 80, 170 + 2e-7, 80 + 2e-7]), 170 + 1e-7, 80 + 1e-7],
  ['a shape cut at 180°, mostly west of it', boxes([170, 0, 180, 2], [-180, 0, -178, 2]), 176, 1],
  ['a shape cut at 180°, mostly east of it', boxes([178, 0, 180, 2], [-180, 0, -170, 2]), -176, 1],
  ['a band round the globe', boxes([-180, 0, 0, 2], [0, 0, 180, 2]), 0, 1],
  ['longitudes up to 360', boxes([200, 0, 210, 2]), 205, 1],
  ['a line', shape([0.1, 0.2, 0.7].map((x) => [x, 3 * x])), 0.4, 1.2],
  ['a spot', shape([[5, 6]]), 5, 6],
])('the centroid of %s', (_, polygons, lon, lat) => {
  expect(centroidOf(polygons)).toEqual([expect.closeTo(lon, 10), expect.closeTo(lat, 10)]);
});

test.each([
  ['the globe', boxes([-180, -90, 180, 90]), GLOBE],
  ['the cap north of 30°', boxes([-180, 30, 180, 90]), GLOBE / 4],
  ['a shape cut at 180°', boxes([135, 0, 180, 90], [-180, 0, -135, 90]), GLOBE / 8],
  ['a triangle with a slanting edge', shape(TRIANGLE), EARTH_RADIUS_KM ** 2],
  ['a shape with a hole', shape(box(-180, -90, 180, 90), box(0, 0, 90, 30).reverse()), (GLOBE * 15) / 16],
  ['a square metre', shape(near([170, 70], box(-0.5, -0.5, 0.5, 0.5))), 1e-6],
])('the area of %s', (_, polygons, km2) => {
  expect(km2Of(polygons) / km2).toBeCloseTo(1, 7);
});

test('nothing has no area and no centroid', () => {
  expect(km2Of([])).toBe(0);
  expect(centroidOf([])).toEqual([NaN, NaN]);
});
