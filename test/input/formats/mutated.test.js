// Whatever is done to a file, it is read or refused.
// @module-tag slow

import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../resources/synthetic.js';
import { HotspotError } from '../../../src/base/errors.ts';
import { describeGdal, filesOf, layerAt, sheetRow, workbookParts, written, zipOf } from '../../support/gis.js';
import { read } from '../../support/read.js';
import { folderWith, replaceFile } from '../../support/run.js';
import { doubles, pick, randomColumn, wkbPoint } from './parquet/support.js';
import { parquetFile } from './parquet/writer.js';

const ROUNDS = 300;
const DELTA_LOG = `_delta_log/${'0'.repeat(20)}.json`;
const POINTS = `WKT,day,name\n${'POINT (1 2),2020-01-31,é\n'.repeat(5)}`;
const RINGS = '((0 0,9 0,9 9,0 9,0 0),(1 1,1 2,2 2,1 1)),((20 20,21 20,21 21,20 20))';
const ZONES = `WKT,name,people\n${`"MULTIPOLYGON (${RINGS})",a,5\n`.repeat(3)}`;
const HEX_WKB = `010600000001000000010300000001000000040000${'00'.repeat(23)}f03f${'0'.repeat(28)}f03f${'00'.repeat(24)}`;

/** Mostly at bytes that are not zero, as an SQLite file has few others. */
function mutated(original, random) {
  const below = (count) => Math.floor(random() * count);
  const bytes = Buffer.from(original);
  if (random() < 0.1) return bytes.subarray(0, below(bytes.length));
  for (let left = 1 + below(4); left > 0; left--) {
    let at = below(bytes.length);
    for (let tries = below(20); tries > 0 && bytes[at] === 0; tries--) at = below(bytes.length);
    bytes[at] = [0, 255, below(256), bytes[below(bytes.length)]][below(4)];
  }
  return bytes;
}

const JSON_VALUES = [null, [], {}, 0, -1e308, '', 'x', true, [[]], [null], 'Polygon', 'GeometryCollection', 'Feature'];

/** JSON that is still valid, with a value or two somewhere inside it replaced. */
function reshaped(original, random) {
  const document = JSON.parse(original);
  for (let left = pick(random, [1, 2]); left > 0; left--) {
    let parent = document;
    let key = pick(random, Object.keys(parent));
    while (Object.keys(parent[key] ?? {}).length > 0 && typeof parent[key] === 'object' && random() < 0.8) {
      parent = parent[key];
      key = pick(random, Object.keys(parent));
    }
    parent[key] = structuredClone(pick(random, JSON_VALUES));
  }
  return JSON.stringify(document);
}

async function expectReadOrRefused(files, name, reader, { pack = (same) => same, change = mutated } = {}) {
  const random = seededRandom(11);
  const folder = folderWith(pack(files));
  await reader(join(folder, name));
  const names = Object.keys(files);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const victim = names[round % names.length];
    const changed = pack({ ...files, [victim]: change(files[victim], random) });
    for (const [each, bytes] of Object.entries(changed)) replaceFile(join(folder, each), bytes);
    await reader(join(folder, name)).catch((error) => {
      expect(error, `round ${round}: ${error.stack}`).toBeInstanceOf(HotspotError);
      refused++;
    });
  }
  expect(refused).toBeGreaterThan(0);
}

describeGdal('mutated', () => {
  test.each([
    ['points', 'a.shp', POINTS, read],
    ['zones', 'a.shp', ZONES, layerAt],
    ['points', 'a.gpkg', POINTS, read],
    ['zones', 'a.gpkg', ZONES, layerAt],
  ])('%s in %s', (_, name, csv, reader) => expectReadOrRefused(filesOf(dirname(written(name, csv))), name, reader));

  test('a shapefile with a .prj and a .cpg', () => {
    const path = written('a.shp', ZONES, '-s_srs', 'EPSG:4326', '-t_srs', 'EPSG:32631', '-lco', 'ENCODING=CP1251');
    return expectReadOrRefused(filesOf(dirname(path)), 'a.shp', layerAt);
  });
});

describe('mutated', () => {
  test('WKT', () => expectReadOrRefused({ a: ZONES }, 'a', layerAt));
  test('WKB', () => expectReadOrRefused({ a: `name,geom\na,${HEX_WKB}\n` }, 'a', layerAt));
  test('zip', () => expectReadOrRefused({ a: zipOf({ 'a.csv': POINTS, 'b.csv': POINTS }) }, 'a', read));

  test('gzip', () =>
    expectReadOrRefused({ a: Buffer.concat([gzipSync(POINTS), Buffer.alloc(9), gzipSync(POINTS)]) }, 'a', read));

  test.each([
    [
      'a title, degrees and a date in parts',
      `Quakes\n\nyear;month;day;hour;lat;lon\n${'2015;Jan;31;7;40°45′N;73°59′W\n'.repeat(3)}`,
    ],
    [
      'Shift JIS',
      iconv.encode(
        `発生日時,緯度,経度\n${'令和2年1月31日 午後6時,北緯35度41分,東経139度41分\n'.repeat(3)}`,
        'shift_jis',
      ),
    ],
    [
      'UTF-16',
      Buffer.from(`\ufeffsep=\t\ndate\ttime\tlat_lon\n${'31.01.2015\t1745\t(40.7, -74.0)\n'.repeat(3)}`, 'utf16le'),
    ],
  ])('text with %s', (_, text) => expectReadOrRefused({ a: text }, 'a', read));

  test('rectangles', () => {
    const table = `Wards\nname;xmin;xmax;ymin;ymax\n${'"a\nb";1,5;2;3;4\n'.repeat(3)}`;
    return expectReadOrRefused({ a: table }, 'a', layerAt);
  });

  test.each([1, 2, 3])('Parquet zones, stored in way %i', (seed) => {
    const random = seededRandom(seed);
    const geometry = randomColumn(
      random,
      'geometry',
      { type: 'BYTE_ARRAY', makeValue: () => Buffer.from(HEX_WKB, 'hex') },
      9,
    );
    geometry.values.fill(geometry.values[0]);
    const people = randomColumn(random, 'people', { type: 'INT32', makeValue: () => Math.floor(99 * random()) }, 9);
    const columns = [geometry, people].map((column) => ({ ...column, codec: 'UNCOMPRESSED' }));
    return expectReadOrRefused({ a: parquetFile(columns) }, 'a', layerAt);
  });

  test('workbook', () => {
    const sheet = sheetRow(1, 'lon', 'lat', 'date') + sheetRow(2, 1, '<c r="B2" t="s"><v>0</v></c>', [43_831.5, 2]);
    const parts = workbookParts({ a: sheet }, { strings: ['<t>2</t>'] });
    return expectReadOrRefused(parts, 'a', read, { pack: (files) => ({ a: zipOf(files) }) });
  });

  test('Delta log', () => {
    const actions = '{"add":{"path":"a%20b"}}\n{"remove":{"path":"c"}}';
    return expectReadOrRefused({ [DELTA_LOG]: actions, 'a b': POINTS }, '.', read);
  });
});

describe('reshaped', () => {
  const ring = [0, 9000, 5000, 0].map((x, index) => [x, index === 2 ? 9000 : 0]);
  const point = { type: 'Point', coordinates: [1000, 2000] };
  const polygon = { type: 'Polygon', coordinates: [ring] };
  const collection = (...geometries) => {
    const properties = { name: 'a', at: { time: '2020-01-31' } };
    const features = geometries.map((geometry) => ({ type: 'Feature', properties, geometry }));
    return JSON.stringify({ type: 'FeatureCollection', crs: { properties: { name: 'EPSG:3857' } }, features });
  };
  const readDegrees = (path) => read(path, { position: 'degrees' });

  test.each([
    ['points', collection(point, { type: 'GeometryCollection', geometries: [point] }), readDegrees],
    ['zones', collection(polygon, { type: 'MultiPolygon', coordinates: [[ring]] }), layerAt],
    ['rows', JSON.stringify([{ location: { lon: 1, lat: 2 }, time: '2020-01-31' }]), readDegrees],
  ])('JSON %s', (_, json, reader) => expectReadOrRefused({ a: json }, 'a', reader, { change: reshaped }));

  test("GeoParquet's metadata", () => {
    const geo = JSON.stringify({ primary_column: 'g', columns: { g: { encoding: 'WKB', crs: 'EPSG:3857' } } });
    const columns = [{ name: 'g', type: 'BYTE_ARRAY', values: [wkbPoint(1000, 2000)] }, doubles('n', [1])];
    const pack = (files) => ({ a: parquetFile(columns, { metadata: files }) });
    return expectReadOrRefused({ geo }, 'a', readDegrees, { pack, change: reshaped });
  });

  test('Delta log', () => {
    const action = JSON.stringify({ add: { path: 'a' }, remove: { path: 'b' }, metaData: { configuration: {} } });
    const pack = (files) => ({ ...files, a: POINTS });
    return expectReadOrRefused({ [DELTA_LOG]: action }, '.', read, { pack, change: reshaped });
  });
});
