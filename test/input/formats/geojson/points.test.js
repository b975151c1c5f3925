import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { open, read, seconds } from '../../../support/read.js';
import {
  DISTRICTS,
  describeReal,
  fileWith,
  needing,
  printed,
  real,
  records,
  SLOW,
  shell,
  text,
} from '../../../support/run.js';

const point = (...coordinates) => ({ type: 'Point', coordinates });
const feature = (geometry, properties = {}) => ({ type: 'Feature', properties, geometry });
const collection = (features, after = {}) => JSON.stringify({ type: 'FeatureCollection', features, ...after });
const lines = (objects, before = '') => objects.map((each) => `${before}${JSON.stringify(each)}\n`).join('');
const readText = (content, settings) => read(fileWith(content, 'file'), settings);

test('a point is the same whether its coordinates are numbers or text', async () => {
  const positions = [[-0.5, 1e-7], [1e21, 0], [3, null], [3]];
  const inQuotes = (value) => (value === null ? value : String(value));
  const readAs = (write) => readText(collection(positions.map((position) => feature(point(...position.map(write))))));
  const expected = { points: positions.slice(0, 2), missing: 1, unreadable: 1 };
  expect(await readAs((value) => value)).toMatchObject(expected);
  expect(await readAs(inQuotes)).toMatchObject(expected);
});

describe('the same rows', () => {
  const rows = Array.from({ length: 9000 }, (_, i) => ({
    lon: -74 + ((i * i) % 997) / 1e4,
    lat: 40.7 + (i % 89) / 1e3,
    time: `2024-01-${10 + (i % 20)}T${10 + (i % 13)}:30:00`,
  }));
  const csv = `lon,lat,time\n${rows.map((row) => Object.values(row).join()).join('\n')}`;
  const features = rows.map(({ lon, lat, time }) => feature(point(lon, lat, 12), { time }));
  const expected = rows.map(({ lon, lat, time }) => [lon, lat, seconds(time)]);
  const nested = ({ lon, lat, time }) => ({ time, location: { latitude: `${lat}`, longitude: `${lon}` } });

  test.each([
    ['a collection', collection(features)],
    ['an indented collection with its type last', JSON.stringify({ features, type: 'FeatureCollection' }, null, 2)],
    ['a collection in gzip', gzipSync(collection(features))],
    ['UTF-16', Buffer.from(`\ufeff${collection(features)}`, 'utf16le')],
    ['Windows-1252', Buffer.from(lines(rows.map((row) => ({ ...row, street: 'Süd' }))), 'latin1')],
    ['lines', lines(features)],
    ['a sequence', lines(features, '\x1e')],
    ['pages', collection(features.slice(0, 10)) + collection(features.slice(10))],
    ['an array of rows', JSON.stringify(rows)],
    ['rows with a list named features', lines(rows.map((row) => ({ features: [{ pool: true }], ...row })))],
    ['rows with nested coordinates in quotes', JSON.stringify(rows.map(nested))],
    ['rows with a geometry', lines(rows.map(({ lon, lat, time }) => ({ time, the_geom: point(lon, lat) })))],
  ])('as %s', async (_, content) => {
    expect((await readText(content)).points).toEqual(expected);
  });

  test('from a pipe, read twice', () => {
    const result = printed(['-', 'hotspotanalysis', fileWith(csv), '--auto']);
    expect(printed(['-', 'hotspotanalysis', '-', '--auto'], { input: gzipSync(lines(features)) })).toBe(result);
  });

  test.each(['GeoJSON', 'GeoJSONSeq -lco RS=YES'])('as GDAL writes %s', needing('ogr2ogr'), async (driver) => {
    const cwd = dirname(fileWith(csv));
    const columns = '-oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -oo KEEP_GEOM_COLUMNS=NO';
    expect(shell(`ogr2ogr -f ${driver} -a_srs EPSG:4326 out points.csv ${columns}`, { cwd }).status).toBe(0);
    const fixed = (points) => points.map((values) => values.map((value) => value.toFixed(7)));
    expect(fixed((await read(`${cwd}/out`)).points)).toEqual(fixed(expected));
  });
});

test('each kind of geometry is a point, missing or unreadable', async () => {
  const geometries = [
    point(1, 2),
    { type: 'MultiPoint', coordinates: [[3, 4]] },
    { type: 'GeometryCollection', geometries: [point('5', '6e-7')] },
    point(7, 8),
    null,
    point(),
    { type: 'MultiPoint', coordinates: [1, 2].map((x) => [x, 0]) },
    { type: 'LineString', coordinates: [1, 2].map((x) => [x, 0]) },
    point('1 2', 3),
  ];
  const found = await readText(collection(geometries.map((geometry) => feature(geometry, { lon: 9, lat: 9 }))));
  expect(found.points.join(' ')).toBe('1,2 3,4 5,6e-7 7,8');
  expect(found).toMatchObject({ missing: 2, unreadable: 3 });
  expect(found.examples[0]).toMatchObject({ line: 7, reason: '"a MultiPoint of 2" in geometry is not a point' });
});

test('a property or a geometry is found though thousands of features lack it', async () => {
  const late = feature(point(1, 2), { date: '2024-01-05' });
  const found = await readText(lines([...Array(5000).fill(feature(null)), late]));
  expect(found).toMatchObject({ points: [[1, 2, seconds('2024-01-05T00:00')]], missing: 5000 });
});

test.each(['[]', ' [ ]\n', collection([])])('%j has no rows', async (content) => {
  expect((await readText(content)).rows).toBe(0);
});

test('polygons are no points', async () => {
  await expect(open(DISTRICTS)).rejects.toThrow('holds polygons, not points');
});

describe('a crs', () => {
  const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::4807' } };
  const many = (x) => Array(1000).fill(feature(point(x, 50), { note: 'x'.repeat(10_000) }));

  test.each([
    ['before the features', JSON.stringify({ crs, type: 'FeatureCollection', features: many(1) })],
    ['after a few', collection([feature(point(1, 2))], { crs })],
    ['after many', collection(many(1), { crs })],
    ['after many projected ones in gzip', gzipSync(collection(many(600_000), { crs }))],
    ['in each geometry', lines([feature({ ...point(1, 2), crs })])],
  ])('%s is reported', async (_, content) => {
    const { files } = await open(fileWith(content));
    expect(files[0].file.crs).toBe('EPSG:4807');
  });

  test('that comes too late stops the run', async () => {
    await expect(readText(gzipSync(collection(many(1), { crs })))).rejects.toThrow('--crs "EPSG:4807"');
  });
});

describe('refuses', () => {
  const good = JSON.stringify(feature(point(1, 2)));
  const esri = { attributes: { id: 1 }, geometry: { x: 1, y: 2 } };

  test.each([
    ['a bad line', `${good}\n\n{"a":\n1 2}\n`, 'file:4: not valid JSON'],
    ['an open quote', `${good}\n{"a":"b\n${good}`, 'file:2: not valid JSON: the line ends inside quotes'],
    ['a cut-off feature', `[${good},\n${good.slice(0, -3)}`, 'file:2: not valid JSON: the file ends'],
    ['a cut-off collection', collection(Array(40_000).fill(feature(null))).slice(0, -2), 'the file ends where "]"'],
    ['deep nesting', `${good}\n{"a":${'['.repeat(1e6)}`, 'file:2: the JSON is nested more than 200 deep'],
    ['Esri JSON', JSON.stringify({ geometryType: 'esriGeometryPoint', features: [esri] }), 'ogr2ogr -f GeoJSON'],
    ['long Esri JSON', JSON.stringify({ features: Array(50_000).fill(esri) }), 'ogr2ogr -f GeoJSON'],
    ['TopoJSON without objects', '{"type":"Topology","objects":{},"arcs":[]}', 'the TopoJSON is damaged'],
  ])('%s', async (_, content, message) => {
    await expect(readText(content)).rejects.toThrow(message);
  });

  test('an endless feature', SLOW, () => {
    expect(shell(`(printf '{"a":['; yes 1,) | hotspot - rangequery - 0,0,1,1`).stderr).toContain(
      'standard input:1: this JSON value is longer than 64 MiB',
    );
  });
});

describeReal('a real feed', () => {
  test('gives its points and dates', async () => {
    const [header, ...rows] = text(real('expected/portals.csv')).split(/\r?\n/);
    const [expected] = records(`${header}\n${rows.find((row) => row.startsWith('usgs_all_day.geojson'))}`);
    const { points } = await read(real(`portals/${expected.file}`));
    const sum = (value) => points.reduce((total, each) => total + value(each), 0);
    expect(points.length).toBe(expected.points);
    expect(sum(([x]) => x) / points.length).toBeCloseTo(expected.mean_lon, 5);
    expect(sum(([, y]) => y) / points.length).toBeCloseTo(expected.mean_lat, 5);
    expect(sum(([, , time]) => Math.floor(time / 86_400))).toBe(expected.sum_of_days_since_1970);
  });
});
