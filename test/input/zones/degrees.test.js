import { expect, test } from 'vitest';
import { convertToDegrees } from '../../../src/input/zones/features.ts';

const ring = (x, y, side) => Float64Array.of(x, y, x + side, y, x + side, y + side, x, y);
const METRES_PER_DEGREE = (6_378_137 * Math.PI) / 180;

async function converted(crs, ...rings) {
  const warnings = [];
  const feature = { number: 1, polygons: [rings] };
  await convertToDegrees('zones.shp', [feature], crs, (warning) => warnings.push(warning));
  return { polygons: feature.polygons, warnings };
}

test('a layer in WGS 84 keeps its positions', async () => {
  expect(await converted('CRS84', ring(1, 2, 3))).toEqual({ polygons: [[ring(1, 2, 3)]], warnings: [] });
});

test('outlines and holes are converted, once', async () => {
  const rings = [ring(0, 0, 10 * METRES_PER_DEGREE), ring(5 * METRES_PER_DEGREE, 0, 1000)];
  const [[outline, hole]] = (await converted('EPSG:3857', ...rings)).polygons;
  expect([outline[2], hole[0]]).toEqual([expect.closeTo(10, 9), expect.closeTo(5, 9)]);
});

test('degrees under a stale projected system stay as they are, with a warning', async () => {
  expect(await converted('EPSG:2263', ring(-74, 40, 1))).toEqual({
    polygons: [[ring(-74, 40, 1)]],
    warnings: [expect.stringMatching(/zones.shp: its coordinates are taken as degrees/)],
  });
});

test('an empty polygon is kept under a projected system', async () => {
  expect((await converted('EPSG:3857')).polygons).toEqual([[]]);
});

test.each([
  ['EPSG:4267', ring(-74, 40, 1), /zones.shp: the coordinate system EPSG:4267 .*ogr2ogr/s],
  ['EPSG:32610', ring(1e9, 1e9, 1), /zones.shp: feature 1 has the position 1000000000,1000000000/],
])('refusal %#', async (crs, outline, message) => {
  await expect(converted(crs, outline)).rejects.toThrow(message);
});
