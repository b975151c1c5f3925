import { expect, test } from 'vitest';
import { indexForCounting, rectangleCounter } from '../../../src/analysis/count-in-rectangles.ts';
import { isWithin } from '../../../src/analysis/geometry/geometry.ts';
import { buildNeighbourIndex, neighbourCounter, withCrowds } from '../../../src/analysis/indexes/neighbours.ts';
import { buildPolygonIndex, polygonFinder } from '../../../src/analysis/indexes/polygons.ts';
import { unitsAway } from '../../support/read.js';
import { inPolygon, inRectangle } from '../../support/reference.js';
import { SLOW } from '../../support/run.js';

let seed = 1;
function below(limit) {
  seed = (seed * 48271) % 2147483647;
  return seed % limit;
}
const many = (length, make) => Array.from({ length }, (_, index) => make(index));

test('overlapping rectangles hold the points on and beside their edges as by brute force, over several sweeps', async () => {
  const edge = () => (below(21) - 10) / 10;
  const rectangles = many(1500, () => many(4, edge));
  const points = many(2000, () => many(2, () => (below(2) ? edge() : unitsAway(edge() || 0.1, below(3) - 1))));
  const index = await indexForCounting(Float64Array.from(rectangles.flat()));
  expect(index.sweep).toBeDefined();

  const repeats = 700;
  const counter = rectangleCounter(index);
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  for (let repeat = 0; repeat < repeats; repeat++) await counter.add({ x, y, count: points.length });
  const expected = rectangles.map((each) => repeats * points.filter((point) => inRectangle(each, ...point)).length);
  expect([...(await counter.finish())]).toEqual(expected);
});

test('a sweep counts a few points in many nested rectangles', async () => {
  const count = 100_000;
  const nested = many(count, (i) => [-i, -i, i, i]);
  const counter = rectangleCounter(await indexForCounting(Float64Array.from(nested.flat())));
  const points = { x: Float64Array.of(0, 10), y: Float64Array.of(0, 0), count: 2 };
  await counter.add(points);
  await counter.add(points);
  expect([...(await counter.finish())]).toEqual(many(count, (i) => (i < 10 ? 2 : 4)));
});

test.each([
  ['planar', 0],
  ['planar', 0.05],
  ['planar', 1e200],
  ['great circle', 0],
  ['great circle', 4],
])('crowded points have the neighbours that brute force finds: %s, %d', SLOW, async (metric, length) => {
  const distance = { metric, length };
  // Many coincide, and many pairs lie within rounding of 0.05.
  const onLattice = () => [179.95 + below(10) / 100, 40 + below(10) / 100];
  const scattered = () => [179.95 + below(1e6) / 1e7, 40 + below(1e6) / 1e7];
  const points = [...many(3000, onLattice), ...many(3000, scattered), ...many(500, () => [180, 40])];
  const index = await withCrowds(await buildNeighbourIndex(Float64Array.from(points.flat()), distance));
  expect(index.crowds).toBeDefined();

  const probes = [...many(150, onLattice), ...many(150, scattered), [180, 40], [-180, 40]];
  const { count } = neighbourCounter(index);
  const expected = probes.map((probe) => points.filter((point) => isWithin(distance, ...probe, ...point)).length);
  expect(probes.map((probe) => count(...probe))).toEqual(expected);
});

test('spiky polygons hold the points that exact arithmetic says they do', SLOW, async () => {
  const closed = (ring) => [...ring, ring[0]];
  const spoke = (i, radius) => [
    5 + radius * Math.cos((i * Math.PI) / 1500),
    5 + radius * Math.sin((i * Math.PI) / 1500),
  ];
  const star = closed(many(6000, (i) => spoke(i / 2, i % 2 ? 4 : 1)));
  const hole = closed(many(30, (i) => spoke(100 * i, 0.5)));
  const comb = closed([...many(3000, (i) => [i % 2 ? 9 : 2, 1 + i / 375]), [1, 9], [1, 1]]);
  const scribble = closed(many(6000, () => [1 + below(81) / 10, 1 + below(81) / 10]));
  const polygons = [[star, hole], [hole], [comb], [scribble]];
  const index = await buildPolygonIndex(polygons.map((rings) => [rings.map((ring) => Float64Array.from(ring.flat()))]));

  const onEdges = [star, comb, scribble].flatMap((ring) =>
    many(12, () => below(3000)).flatMap((at) => [
      ring[at],
      [0, 1].map((axis) => (ring[at][axis] + ring[at + 1][axis]) / 2),
    ]),
  );
  const beside = onEdges.map(([x, y]) => [unitsAway(x, 1), y]);
  const { find, found } = polygonFinder(index);
  for (const point of [
    [5, 5],
    ...onEdges,
    ...beside,
    ...many(60, () => [1 + below(800) / 100, 1 + below(800) / 100]),
  ]) {
    const expected = [...polygons.keys()].filter((zone) => inPolygon(polygons[zone], point));
    expect([...found.subarray(0, find(...point))], `${point}`).toEqual(expected);
  }
});
