import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsCovered } from '../../src/analysis/cube/cover.ts';
import { library } from '../support/built-library.js';
import { inPolygon } from '../support/reference.js';
import {
  DISTRICTS,
  describeReal,
  fileWith,
  folderWith,
  hotspot,
  printed,
  real,
  SLOW,
  summaryOf,
  TRIPS,
} from '../support/run.js';

/** The part of a ring on one side of a line (Sutherland and Hodgman). */
function clipped(ring, axis, limit, side) {
  const isKept = (point) => side * (point[axis] - limit) >= 0;
  return ring.flatMap((point, at) => {
    const next = ring[(at + 1) % ring.length];
    const share = (limit - point[axis]) / (next[axis] - point[axis]);
    const crossing = point.map((value, each) => value + share * (next[each] - value));
    return [...(isKept(point) ? [point] : []), ...(isKept(point) !== isKept(next) ? [crossing] : [])];
  });
}

const areaOf = (ring) =>
  Math.abs(
    ring.reduce((sum, [x], at) => sum + (x - ring[0][0]) * ((ring[at + 1] ?? ring[0])[1] - ring.at(at - 1)[1]), 0),
  ) / 2;

/** As `x,y`: the cells in which some of a polygon's area is left. */
function cellsByClipping(polygons, size) {
  const cells = new Set();
  for (const rings of polygons) {
    const scaled = rings.map((ring) => ring.map((point) => point.map((value) => value / size)));
    const range = (axis) => {
      const values = scaled[0].map((point) => point[axis]).sort((a, b) => a - b);
      return Array.from(
        { length: Math.ceil(values.at(-1)) - Math.floor(values[0]) },
        (_, i) => Math.floor(values[0]) + i,
      );
    };
    const rows = range(1);
    for (const x of range(0)) {
      const strips = scaled.map((ring) => clipped(clipped(ring, 0, x, 1), 0, x + 1, -1));
      for (const y of rows) {
        const [outline, ...holes] = strips.map((ring) => areaOf(clipped(clipped(ring, 1, y, 1), 1, y + 1, -1)));
        if (holes.reduce((rest, hole) => rest - hole, outline) > 1e-10) cells.add(`${x},${y}`);
      }
    }
  }
  return [...cells].sort();
}

test('the cells that polygons cover are those that clipping leaves some area in', SLOW, async () => {
  // Quarters of a cell put many vertices and edges on the grid's lines.
  const corner = fc
    .tuple(fc.integer({ min: -24, max: 24 }), fc.integer({ min: -24, max: 24 }))
    .map(([x, y]) => [x / 4, y / 4]);
  const triangle = fc.tuple(corner, corner, corner).filter((ring) => areaOf(ring) > 0);
  const frame = [
    [-9, -9],
    [9, -9],
    [9, 9],
    [-9, 9],
  ];
  const polygon = fc.oneof(
    triangle.map((ring) => [ring]),
    triangle.map((ring) => [frame, ring]),
  );
  const property = fc.asyncProperty(fc.array(polygon, { minLength: 1, maxLength: 3 }), async (polygons) => {
    const closed = polygons.map((rings) => rings.map((ring) => Float64Array.from([...ring, ring[0]].flat())));
    const { x, y } = await cellsCovered(closed, { sizeX: 1, sizeY: 1 }, 1000);
    expect([...x].map((column, cell) => `${column},${y[cell]}`).sort()).toEqual(cellsByClipping(polygons, 1));
  });
  await fc.assert(property, { seed: 27, numRuns: 400 });
});

const polygonsIn = ({ features }) =>
  features.flatMap(({ geometry }) => (geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates));

async function expectBruteForce(path, bounds) {
  const polygons = polygonsIn(bounds);
  const points = await library.rangeQuery(path, [-180, -90, 180, 90]);
  const counts = new Map(cellsByClipping(polygons, 0.01).map((cell) => [cell, 0]));
  const boxed = polygons.map((rings) => ({ rings, ys: rings[0].map(([, y]) => y).sort((a, b) => a - b) }));
  const isInside = ({ x, y }) =>
    boxed.some(({ rings, ys }) => y >= ys[0] && y <= ys.at(-1) && inPolygon(rings, [x, y]));
  const verdicts = new Map();
  const inside = points.filter((point) => {
    const key = `${point.x},${point.y}`;
    if (!verdicts.has(key)) verdicts.set(key, isInside(point));
    return verdicts.get(key);
  });
  for (const { x, y } of inside) {
    const cell = [x, y].map((degrees) => Math.floor(degrees / 0.01 + 1e-9)).join();
    counts.set(cell, counts.get(cell) + 1);
  }
  const cells = await library.hotSpotAnalysis(path, { bounds, timeStep: 'none', top: 'all' });
  expect(new Map(cells.map(({ x, y, value }) => [`${x},${y}`, value]))).toEqual(counts);
  return [inside.length, points.length];
}

const some = (path, isKept) => {
  const collection = JSON.parse(readFileSync(path));
  return { ...collection, features: collection.features.filter(isKept) };
};
const SOME_DISTRICTS = some(DISTRICTS, (_, index) => index % 3 === 0);

test('the points and the cells of some districts agree with brute force', async () => {
  const [inside, all] = await expectBruteForce(TRIPS, SOME_DISTRICTS);
  expect(inside).toBeGreaterThan(1000);
  expect(inside).toBeLessThan(all - 1000);
});

test.each([
  ['hotsiteanalysis'],
  ['hotareaanalysis'],
  ['emerginganalysis'],
  ['outbreakanalysis', '--shuffles', '9'],
  ['changeanalysis', '--shuffles', '9'],
  ['riskanalysis', '--shuffles', '9', '--cases', '5>3'],
])('%s keeps the points that lie in them', async (task, ...options) => {
  const bounds = fileWith(JSON.stringify(SOME_DISTRICTS), 'some.geojson');
  const inside = (await library.hotZoneAnalysis(TRIPS, bounds)).reduce((sum, { count }) => sum + count, 0);
  const output = folderWith();
  printed([output, task, TRIPS, '--bounds', bounds, '--map', ...options]);
  expect(summaryOf(output).statistics).toMatchObject({ points: inside, outsideBounds: 8000 - inside });
});

test('a polygon that is a box gives what the box does', () => {
  const run = (bounds) =>
    printed(['-', 'hotspotanalysis', TRIPS, '--bounds', bounds, '--top', 'all', '--time-step', '1w', '--classic']);
  const roughly = (csv) =>
    csv
      .replace(/(\.\d{8})\d+/g, '$1')
      .split('\n')
      .sort();
  expect(roughly(run(fileWith('-74.02,40.7,-73.97,40.77\n')))).toEqual(roughly(run('-74.02,40.7,-73.97,40.77')));
});

test.each([
  ['hold no point', [fileWith('1,1,2,2\n')], 'no point is inside the polygons'],
  ['cover too many cells', [DISTRICTS, '--cell-size', '0.00001'], 'cover over 5,000,000 cells'],
  ['are not there', ['districts.geojson'], 'no such file'],
])('polygons that %s are refused', (_, options, cause) => {
  expect(hotspot(['-', 'hotspotanalysis', TRIPS, '--bounds', ...options])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(cause),
  });
});

describeReal('Northumbria', () => {
  test.each([
    ['its districts', () => true],
    ['two of them', (_, index) => index < 2],
  ])('%s agree with brute force', async (_, isKept) => {
    const districts = some(real('comparisons/northumbria_districts.geojson'), isKept);
    const [inside] = await expectBruteForce(real('comparisons/northumbria_asb.tab'), districts);
    expect(inside).toBeGreaterThan(1000);
  });
});
