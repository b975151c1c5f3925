import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { nestRings } from '../../../../src/input/formats/shapefile/shapes.ts';
import { countAll, describeGdal, layerAt, refusal, written } from '../../../support/gis.js';
import { read } from '../../../support/read.js';
import { hotspot, TRIPS } from '../../../support/run.js';

const beside = (path, extension) => path.replace(/shp$/, extension);
const POINTS = 'WKT,day\nPOINT (1 2),2020-01-31\n,2020-02-01\nPOINT (3 4),2020-02-02\nPOINT (5 6),2020-02-03\n';
const zone = (name) => `WKT,name,id\n"POLYGON ((0 0,0 1,1 1,0 0))",${name},617733123456789503\n`;

describeGdal('a shapefile', () => {
  test('has null shapes as missing rows, and leaves out deleted records', async () => {
    const path = written('a.shp', POINTS);
    const dbf = readFileSync(beside(path, 'dbf'));
    dbf.write('*', dbf.readUInt16LE(8) + 2 * dbf.readUInt16LE(10));
    writeFileSync(beside(path, 'dbf'), dbf);
    const day = (iso) => Date.parse(iso) / 1000;
    expect((await read(path)).points).toEqual([
      [1, 2, day('2020-01-31')],
      [5, 6, day('2020-02-03')],
    ]);
    expect(hotspot(countAll(path)).stderr).toContain('read 3 rows');
    expect(refusal(countAll(path, '--strict'))).toContain(`${path}:2:`);
  });

  test.each([
    ['UTF-8', 'Łódź'],
    ['CP1252', 'Café €'],
    ['CP1251', 'Москва'],
    ['CP932', '東京'],
    ['LDID/2', 'Málaga'],
    ['LDID/38', 'Москва'],
    ['LDID/87', 'Málaga'],
  ])('in %s', async (encoding, name) => {
    const { features } = await layerAt(written('a.shp', zone(name), '-lco', `ENCODING=${encoding}`));
    expect(features[0].properties).toEqual({ name, id: '617733123456789503' });
  });

  test('in metres needs its .prj', async () => {
    const points = written('a.shp', 'WKT,a\nPOINT (500000 4000000),1\n');
    expect(refusal(countAll(points))).toMatch(/500000,4000000 are not degrees, and the shapefile has no \.prj/);
    const zones = written('a.shp', 'WKT,a\n"POLYGON ((0 0,0 900,900 900,0 0))",1\n', '-a_srs', 'EPSG:27700');
    expect(readFileSync(beside(zones, 'prj'), 'utf8')).toContain('British_National_Grid');
    rmSync(beside(zones, 'prj'));
    expect(refusal(['-', 'hotzoneanalysis', TRIPS, zones])).toContain('has no .prj');
  });

  test.each([
    ['without its .dbf', (path) => rmSync(beside(path, 'dbf')), 'without its .dbf'],
    ['that is cut off', (path) => truncateSync(path, 130), 'a.shp is cut off'],
    ['whose .dbf is cut off', (path) => truncateSync(beside(path, 'dbf'), 70), 'a.dbf is cut off'],
    [
      'with the .dbf of another',
      (path) => writeFileSync(beside(path, 'dbf'), readFileSync(beside(written('b.shp', zone('b')), 'dbf'))),
      'at odds with its .dbf',
    ],
  ])('%s is refused', (_, spoil, message) => {
    const path = written('a.shp', POINTS);
    spoil(path);
    expect(refusal(countAll(path))).toContain(message);
  });

  test('is read without its .shx', async () => {
    const path = written('a.shp', POINTS);
    rmSync(beside(path, 'shx'));
    expect((await read(path)).points).toHaveLength(3);
  });

  test('of the wrong kind of shape says so', () => {
    expect(refusal(countAll(written('a.shp', zone('a'))))).toContain('holds polygons, not points');
    expect(refusal(countAll(written('a.shp', 'WKT,a\n"LINESTRING (0 0,1 1)",1\n')))).toContain('holds lines');
    expect(refusal(['-', 'hotzoneanalysis', TRIPS, written('a.shp', POINTS)])).toContain('holds no polygons');
  });
});

test('a hole goes to the smallest outline around it, in whatever order the rings come', () => {
  const outline = (a, b) => Float64Array.of(a, a, a, b, b, b, b, a, a, a);
  const hole = (a, b) => Float64Array.of(a, a, b, a, b, b, a, b, a, a);
  const [land, lake, island, pond, stray] = [outline(0, 9), hole(1, 8), outline(2, 7), hole(3, 6), hole(20, 21)];
  expect(nestRings([pond, land, stray, island, lake])).toEqual([[land, lake], [island, pond], [stray]]);
});
