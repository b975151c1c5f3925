import { describe, expect, test } from 'vitest';
import { openPolygons } from '../../../../src/input/formats/geojson/polygons.ts';
import { recognise } from '../../../../src/input/recognise.ts';
import { Sources } from '../../../../src/input/sources/sources.ts';
import { readFeatures } from '../../../../src/input/zones/features.ts';
import { describeReal, fileWith, hotspot, printed, real } from '../../../support/run.js';

const box = (west, east, south = -20, north = -10) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];
const zone = (name, ...polygons) => ({
  type: 'Feature',
  properties: { name },
  geometry: { type: 'MultiPolygon', coordinates: polygons },
});
const collection = (features, after) => JSON.stringify({ type: 'FeatureCollection', features, ...after });
const count = (points, zones, ...options) => ['-', 'hotzoneanalysis', fileWith(points), fileWith(zones), ...options];

test('ids too long for a double stay apart', () => {
  const zones = collection([zone(1, [box(0, 2)]), zone(2, [box(5, 6)])]).replaceAll(
    '"name":',
    '"name":61773312345678950',
  );
  expect(printed(count('1,-15\n5,-15\n6,-15\n', zones))).toBe('617733123456789501,1\n617733123456789502,2\n');
});

test.each([
  ['a feature on each line', `${JSON.stringify(zone('a', [box(0, 2)]))}\n${JSON.stringify(zone('b', [box(5, 6)]))}`],
  ['UTF-16', Buffer.from(collection([zone('a', [box(0, 2)])]), 'utf16le').swap16()],
])('zones may be %s', (_, zones) => {
  expect(printed(count('1,-15\n', zones))).toBe('a,1\n');
});

test('projected coordinates need a crs that is not degrees', async () => {
  const layerWith = async (name) => {
    const path = fileWith(collection([zone('a', [box(1e6, 2e6)])], { crs: { type: 'name', properties: { name } } }));
    const table = openPolygons((await recognise(await new Sources().single(path))).content, {});
    return { features: await readFeatures(path, table), crs: table.crs() };
  };
  expect(await layerWith('EPSG:2263')).toMatchObject({ crs: 'EPSG:2263', features: [{ properties: { name: 'a' } }] });
  await expect(layerWith('EPSG:4326')).rejects.toThrow('feature 1 ("a") has projected coordinates');
});

test('deep nesting is refused', () => {
  const zones = `${'{"type":"GeometryCollection","geometries":['.repeat(50_000)}${']}'.repeat(50_000)}`;
  expect(hotspot(count('1,1\n', zones))).toMatchObject({ status: 1, stderr: expect.stringContaining('200 deep') });
});

describe('the antimeridian', () => {
  const zones = collection([
    zone('east', [box(170, 190), box(178, 182, -12, -11)]),
    zone('west', [box(-190, -170)]),
    zone('cut', [box(170, 180)], [box(-180, -170)]),
    zone('far', [box(280, 290)]),
    zone('plain', [box(-80, -70)]),
    zone('world', [box(-180, 180)]),
  ]);
  const points = [175, -175, 185, -185, 180, -180, -75, 285, 0, 535].map((x) => `${x},-15\n`).join('');

  test('a zone holds its points once, however longitudes are written', () => {
    expect(printed(count(points, zones))).toBe('cut,6\neast,6\nfar,2\nplain,2\nwest,6\nworld,9\n');
  });

  test('output is cut there, and keeps its area', () => {
    const { features } = JSON.parse(printed(count(points, zones, '--format', 'geojson')));
    const signedArea = (ring) =>
      ring.slice(1).reduce((sum, [x, y], i) => sum + (ring[i][0] * y - x * ring[i][1]) / 2, 0);
    const describePart = (rings) => {
      const xs = rings[0].map(([x]) => x);
      return [Math.min(...xs), Math.max(...xs), rings.reduce((sum, ring) => sum + signedArea(ring), 0)].join();
    };
    const partsOf = ({ type, coordinates }) => (type === 'Polygon' ? [coordinates] : coordinates).map(describePart);
    const parts = features.map(({ properties, geometry }) => [properties.zone, partsOf(geometry).sort()]);
    expect(Object.fromEntries(parts)).toMatchObject({
      east: ['-180,-170,98', '170,180,98'],
      west: ['-180,-170,100', '170,180,100'],
      far: ['-80,-70,100'],
      world: ['-180,180,3600'],
    });
  });
});

describeReal('known cases', () => {
  test.each([
    ['bigid.geojson', ['--zone-name', 'cell'], '617733123456789503,3\n617733123456789511,1\n'],
    ['am.geojson', [], 'cut,2\neast360,2\nuncut,1\n'],
  ])('%s', (name, options, expected) => {
    expect(printed(['-', 'hotzoneanalysis', real('cases/p.csv'), real(`cases/${name}`), ...options])).toBe(expected);
  });
});
