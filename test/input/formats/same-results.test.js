import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { beforeAll, expect, test } from 'vitest';
import { seededRandom } from '../../../resources/synthetic.js';
import { recognise } from '../../../src/input/recognise.ts';
import { readFeatures } from '../../../src/input/zones/features.ts';
import { describeGdal, filesOf, layerAt, ogr2ogr, written, zipOf } from '../../support/gis.js';
import { read } from '../../support/read.js';
import {
  DISTRICTS,
  describeReal,
  fileWith,
  folderWith,
  printed,
  real,
  records,
  TRIPS,
  text,
} from '../../support/run.js';

const zipped = (files) => fileWith(zipOf(files), 'a.zip');

describeGdal('the same rows give the same result', () => {
  const random = seededRandom(3);
  const rows = Array.from({ length: 9000 }, () => {
    const time = new Date(Date.UTC(2020, 0, 1) + 1000 * Math.floor(random() * 9 * 86_400)).toISOString().slice(0, 19);
    return `${(-74 + random() ** 2 / 9).toFixed(6)},${(40.7 + random() ** 2 / 9).toFixed(6)},${time},${Math.ceil(random() * 5)}\n`;
  });
  const csv = `lon,lat,time,cases\n${rows.join('')}`;
  const geometry = ['-oo', 'X_POSSIBLE_NAMES=lon', '-oo', 'Y_POSSIBLE_NAMES=lat', '-a_srs', 'EPSG:4326'];
  const shapefile = (...more) => written('a.shp', csv, ...geometry, '-mapFieldType', 'DateTime=String', ...more);
  const scale = ['--cell-size', '0.02', '--time-step', '6h'];
  const result = (path, options) =>
    printed(['-', 'hotspotanalysis', path, ...scale, '--weight', 'cases', '--top', 'all'], options);
  let expected;
  let geoPackage;
  let workbook;
  let plainShapefile;
  beforeAll(() => {
    geoPackage = written('a.gpkg', csv, ...geometry);
    workbook = written('a.xlsx', csv);
    plainShapefile = shapefile();
    expected = result(fileWith(csv));
    expect(records(expected).length).toBeGreaterThan(1000);
  });

  test.each([
    ['a shapefile', () => plainShapefile],
    ['a shapefile by its folder', () => dirname(shapefile('-dim', 'XYZM'))],
    ['a shapefile by a pattern', () => shapefile('-nlt', 'MULTIPOINT').replace(/shp$/, '*')],
    ['a GeoPackage', () => geoPackage],
    ['a GeoPackage of multipoints', () => written('a.gpkg', csv, ...geometry, '-nlt', 'MULTIPOINT', '-dim', 'XYZ')],
    ['a GeoPackage of attributes', () => written('a.gpkg', csv)],
    ['a workbook', () => workbook],
    ['zipped CSV', () => zipped({ 'dir/a.csv': csv })],
    ['zipped gzip', () => zipped({ 'a.csv.gz': gzipSync(csv) })],
    ['a zipped shapefile', () => zipped(filesOf(dirname(plainShapefile), 'dir/'))],
    ['a zipped GeoPackage', () => zipped(filesOf(dirname(geoPackage)))],
    ['a zipped workbook', () => fileWith(zipOf(filesOf(dirname(workbook)), { method: 0 }), 'a.zip')],
  ])('as %s', (_, make) => {
    expect(result(make())).toBe(expected);
  });

  test('from a pipe', () => {
    const files = [workbook, geoPackage, zipped(filesOf(dirname(plainShapefile)))];
    for (const path of files) expect(result('-', { input: readFileSync(path) })).toBe(expected);
  });
});

describeGdal('the same zones give the same counts', () => {
  const converted = (name, ...options) => {
    const path = join(folderWith(), name);
    ogr2ogr(path, DISTRICTS, ...options);
    return path;
  };
  const table = (...options) => converted('zones.csv', '-lco', 'GEOMETRY=AS_WKT', ...options);
  const wkbRows = () => {
    const path = converted(
      'zones.csv',
      '-dialect',
      'SQLite',
      '-sql',
      'SELECT name, hex(AsBinary(geometry)) AS wkb FROM districts',
    );
    return text(path)
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.replaceAll('"', '').split(','));
  };
  const parquet = (kvMetadata) => {
    const rows = wkbRows();
    const columnData = [
      { name: 'name', type: 'STRING', data: rows.map(([name]) => name) },
      { name: 'shape', type: 'BYTE_ARRAY', data: rows.map(([, hex]) => Buffer.from(hex, 'hex')) },
    ];
    return Buffer.from(parquetWriteBuffer({ columnData, kvMetadata, rowGroupSize: 5 }));
  };
  const geo = (crs) => [
    { key: 'geo', value: JSON.stringify({ primary_column: 'shape', columns: { shape: { encoding: 'WKB', crs } } }) },
  ];
  const counts = (path, options) => printed(['-', 'hotzoneanalysis', TRIPS, path, '--include-empty'], options);

  test.each([
    ['a shapefile', () => converted('zones.shp')],
    ['a shapefile with heights, by its folder', () => dirname(converted('zones.shp', '-dim', 'XYZ'))],
    ['a GeoPackage', () => converted('zones.gpkg')],
    ['a GeoPackage with heights and measures', () => converted('zones.gpkg', '-dim', 'XYZM', '-nlt', 'MULTIPOLYGON')],
    ['WKT', table],
    ['WKT between semicolons', () => table('-lco', 'SEPARATOR=SEMICOLON', '-dim', 'XYZ')],
    ['hexadecimal WKB', () => fileWith(`name,geom\n${wkbRows().join('\n')}`)],
    ['GeoParquet', () => fileWith(parquet(geo()))],
    ['Parquet with WKB', () => fileWith(parquet())],
    ['zipped Parquet', () => zipped({ 'a/b.parquet': parquet() })],
    ['zipped GeoJSON', () => zipped({ 'a/b.geojson': text(DISTRICTS) })],
    ['a zipped shapefile', () => zipped(filesOf(dirname(converted('zones.shp')), 'zones/'))],
  ])('as %s', (_, make) => {
    expect(counts(make())).toBe(counts(DISTRICTS));
  });

  test('from a pipe', () => {
    expect(counts('-', { input: zipOf(filesOf(dirname(converted('zones.shp')))) })).toBe(counts(DISTRICTS));
  });

  test('each format reports its own coordinate system', async () => {
    const crsOf = async (name) => {
      const { format, content } = await recognise({ name, size: statSync(name).size });
      const reader = await format.load();
      const table = await reader.openPolygons(content, {});
      await readFeatures(name, table);
      return table.crs();
    };
    const crs = { type: 'GeographicCRS', id: { authority: 'EPSG', code: 4269 } };
    expect(JSON.parse(await crsOf(fileWith(parquet(geo(crs)))))).toEqual(crs);
    expect(await crsOf(converted('zones.gpkg', '-t_srs', 'EPSG:2263'))).toBe('EPSG:2263');
    expect(await crsOf(converted('zones.shp', '-t_srs', 'EPSG:2263'))).toMatch(/^PROJCS.*Long_Island/);
  });
});

describeReal('files from portals', () => {
  test.each(['cdmx_car_jacking.gpkg', 'sao_paulo_homicides.xlsx'])('%s', async (name) => {
    const expected = records(text(real('expected/portals.csv'))).find(({ file }) => file === name);
    const { points } = await read(real(`portals/${name}`), { position: 'real places' });
    const sum = (pick) => points.reduce((total, point) => total + pick(point), 0);
    expect(points.length).toBe(expected.points);
    expect(sum(([x]) => x) / points.length).toBeCloseTo(expected.mean_lon, 4);
    expect(sum(([, y]) => y) / points.length).toBeCloseTo(expected.mean_lat, 4);
    expect(sum(([, , time]) => Math.floor(time / 86_400))).toBe(expected.sum_of_days_since_1970);
  });

  test("Snow's cholera deaths", async () => {
    expect((await read(real('portals/snow_cholera_deaths.shp'))).points).toHaveLength(328);
  });

  test('the taxi zones', async () => {
    const { features } = await layerAt(real('portals/taxi_zones.zip'));
    expect(features).toHaveLength(263);
    expect(features[0].properties).toMatchObject({ LocationID: 1, zone: 'Newark Airport' });
  });
});
