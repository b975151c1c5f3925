import { expect, test } from 'vitest';
import { layerInDegrees } from '../../../src/input/zones/in-degrees.ts';

const ring = (x, y, side) => Float64Array.of(x, y, x + side, y, x + side, y + side, x, y);
const layerOf = (crs, ...rings) => ({
  name: 'zones.shp',
  crs,
  features: [{ id: '7', properties: { name: 'A' }, polygons: [rings] }],
});
const METRES_PER_DEGREE = (6_378_137 * Math.PI) / 180;

test('a layer without a system is given back, and one in WGS 84 keeps its positions', async () => {
  const layer = layerOf(undefined, ring(1, 2, 3));
  expect(await layerInDegrees(layer)).toBe(layer);
  expect(await layerInDegrees({ ...layer, crs: 'CRS84' })).toEqual(layer);
});

test('outlines and holes are converted, once, and the original is left alone', async () => {
  const layer = layerOf('EPSG:3857', ring(0, 0, 10 * METRES_PER_DEGREE), ring(5 * METRES_PER_DEGREE, 0, 1000));
  const { crs, features } = await layerInDegrees(layer);
  const [outline, hole] = features[0].polygons[0];
  expect(crs).toBeUndefined();
  expect(features[0]).toMatchObject({ id: '7', properties: { name: 'A' } });
  expect([outline[2], hole[0]]).toEqual([expect.closeTo(10, 9), expect.closeTo(5, 9)]);
  expect(layer.features[0].polygons[0][0][2]).toBe(10 * METRES_PER_DEGREE);
});

test('degrees under a stale projected system stay as they are, with a warning', async () => {
  const layer = layerOf('EPSG:2263', ring(-74, 40, 1));
  const { features, warning } = await layerInDegrees(layer);
  expect(features).toEqual(layer.features);
  expect(warning).toMatch(/zones.shp: its coordinates are taken as degrees/);
});

test('an empty polygon is kept under a projected system', async () => {
  const { features } = await layerInDegrees(layerOf('EPSG:3857'));
  expect(features[0].polygons).toEqual([[]]);
});

test.each([
  [layerOf('EPSG:4267', ring(-74, 40, 1)), /zones.shp: the coordinate system EPSG:4267 .*ogr2ogr/s],
  [layerOf('EPSG:32610', ring(1e9, 1e9, 1)), /zones.shp: feature 1 has the position 1000000000,1000000000/],
])('refusal %#', async (layer, message) => {
  await expect(layerInDegrees(layer)).rejects.toThrow(message);
});
