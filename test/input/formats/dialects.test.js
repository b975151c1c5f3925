// The ways in which other programs write a format, and the formats that are converted to another as they are read.

import { readFileSync, writeFileSync } from 'node:fs';
import { parquetWriteBuffer } from 'hyparquet-writer';
import iconv from 'iconv-lite';
import initSqlJs from 'sql.js';
import { describe, expect, test } from 'vitest';
import { nestRings } from '../../../src/input/formats/shapefile/shapes.ts';
import { library } from '../../support/built-library.js';
import { countAll, describeGdal, sheetRow, workbookParts, written, zipOf } from '../../support/gis.js';
import { read, seconds } from '../../support/read.js';
import { fileWith, SLOW, shell } from '../../support/run.js';

const POINTS = [
  [0.5, 0.5],
  [1.5, 0.5],
];
const pointsIn = async (path, options) => (await read(path, { options, position: 'degrees' })).points;
const countsIn = async (zones, options) => {
  const rows = await library.hotZoneAnalysis([...POINTS, POINTS[1]], zones, options);
  return rows.map(({ zone, count }) => `${zone},${count}`);
};
const square = (x) => [
  [x, 0],
  [x + 1, 0],
  [x + 1, 1],
  [x, 1],
  [x, 0],
];

describe('rows inside a JSON object', () => {
  test('are asked for by name where two lists have positions', async () => {
    const path = fileWith(JSON.stringify({ stations: [{ lon: 1, lat: 2 }], incidents: [{ lon: 3, lat: 4 }] }));
    await expect(pointsIn(path)).rejects.toThrow('has several lists: "stations", "incidents"');
    expect(await pointsIn(path, { layer: 'incidents' })).toEqual([[3, 4]]);
  });

  test("are not taken from Esri's JSON, whose positions are projected", async () => {
    const features = [{ attributes: {}, geometry: { x: 1491681, y: 6891041 } }];
    const path = fileWith(JSON.stringify({ spatialReference: { wkid: 102100 }, features }));
    await expect(pointsIn(path)).rejects.toThrow('is JSON, but not GeoJSON');
  });
  describe.each([2, 200_000])('%i of them', (count) => {
    const lists = Array.from({ length: count }, (_, row) => POINTS[row % 2]);
    const rows = lists.map(([lon, lat]) => ({ lon, lat }));
    const columns = [{ fieldName: 'lon' }, { fieldName: 'lat' }];
    test.each([
      ['in a member', { count, links: [{}, {}, {}], strikes: rows, next: null }],
      ['deeper', { result: { fields: [{ id: 'lon' }], records: rows } }],
      ['as Socrata has them', { meta: { view: { approvals: [{}, {}, {}], columns } }, data: lists }],
      ['as pandas splits them', { columns: ['lon', 'lat'], index: [0, 1], data: lists }],
    ])('%s', count > 2 ? SLOW : {}, async (_, wrapper) => {
      expect(await pointsIn(fileWith(JSON.stringify(wrapper)))).toEqual(lists);
    });
  });

  test('are not those of a row that has its own position', async () => {
    expect(await pointsIn(fileWith('{"lon":5,"lat":6,"stops":[{"lon":1,"lat":2}]}'))).toEqual([[5, 6]]);
  });
});

describe('KML', () => {
  const kml = (...marks) =>
    `<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${marks.join('\n')}</Document></kml>`;
  const pin = (point) => `<Point><coordinates>${point},0</coordinates></Point>`;
  const area = (x) =>
    `<Polygon><outerBoundaryIs><LinearRing><coordinates>${square(x).join(' ')}</coordinates></LinearRing></outerBoundaryIs></Polygon>`;
  const mark = (name, inside) => `<Placemark><name>${name}</name>${inside}</Placemark>`;

  test.each([
    ['as it is', (content) => content],
    ['as KMZ', (content) => zipOf({ 'doc.kml': content, 'files/icon.png': 'x' })],
  ])('gives points with their times, and zones without their pins, %s', async (_, pack) => {
    const when = '<TimeStamp><when>2024-03-01T22:15:00</when></TimeStamp>';
    const points = fileWith(pack(kml(...POINTS.map((point) => mark('a', when + pin(point))))));
    expect(await pointsIn(points)).toEqual(POINTS.map((point) => [...point, seconds('2024-03-01T22:15')]));
    const zones = kml(
      mark('west', area(0)),
      mark('pin', pin([9, 9])),
      mark('east', `<MultiGeometry>${pin([1.5, 0.5])}${area(1)}</MultiGeometry>`),
    );
    expect(await countsIn(fileWith(pack(zones)))).toEqual(['east,2', 'west,1']);
  });

  test('that is cut off is refused with its line', async () => {
    await expect(pointsIn(fileWith(kml(mark('a', pin([1, 2])), '<Placemark>').slice(0, -9)))).rejects.toThrow(
      /:\d: the KML is cut off/,
    );
  });
});

test('TopoJSON gives zones, of the object that is named', async () => {
  const zone = (name, arcs) => ({ type: 'Polygon', arcs: [arcs], properties: { name } });
  const wards = { type: 'GeometryCollection', geometries: [zone('west', [0, 1]), zone('east', [2, -1])] };
  const arcs = [
    [
      [1, 0],
      [1, 1],
    ],
    [
      [1, 1],
      [0, 1],
      [0, 0],
      [1, 0],
    ],
    [
      [1, 0],
      [2, 0],
      [2, 1],
      [1, 1],
    ],
  ];
  const topology = (objects) => fileWith(JSON.stringify({ type: 'Topology', objects, arcs }));
  const both = topology({ wards, city: zone('all', [1, 2]) });
  expect(await countsIn(topology({ wards }))).toEqual(['east,2', 'west,1']);
  expect(await countsIn(both, { layer: 'city' })).toEqual(['all,3']);
  await expect(countsIn(both)).rejects.toThrow('--layer wards');
});

describe('a workbook', () => {
  const parts = workbookParts({
    a: sheetRow(1, 'lon', 'lat') + POINTS.map(([x, y], row) => sheetRow(row + 2, x, [y, 4])).join(''),
  });
  const edited = (path, edit) => ({ ...parts, [path]: edit(parts[path]) });
  const alternatives =
    '<mc:AlternateContent><mc:Choice><xf numFmtId="0"/></mc:Choice><mc:Fallback><xf numFmtId="0"/></mc:Fallback></mc:AlternateContent>';
  const atRoot = Object.entries(parts).map(([path, xml]) => [path.slice(3), xml.replace('/xl/', '')]);

  test.each([
    ['with alternative styles', edited('xl/styles.xml', (xml) => xml.replace('<xf numFmtId="0"/>', alternatives))],
    [
      'with a module of macros',
      edited('xl/workbook.xml', (xml) => xml.replace('</sheets>', '<sheet name="Module1" r:id=""/></sheets>')),
    ],
    ['in UTF-16', edited('xl/worksheets/0.xml', (xml) => Buffer.from(`\ufeff${xml}`, 'utf16le'))],
    ['without the folder xl', Object.fromEntries(atRoot)],
  ])('%s', async (_, files) => {
    expect(await pointsIn(fileWith(zipOf(files)))).toEqual(POINTS);
  });
});

test.each([
  ['cp949', '똠방'],
  ['euc-kr', '똠방'],
  ['cp932', '①表'],
  ['cp936', '鎔东'],
])('--encoding %s keeps %s', async (encoding, name) => {
  const path = fileWith(iconv.encode(`lon,lat,name\n1,2,${name}\n1,2,other\n`, encoding.replace('euc-kr', 'cp949')));
  expect(await library.rangeQuery(path, [0, 0, 9, 9], { encoding, where: `name=${name}` })).toHaveLength(1);
});

test('a struct of latitude and longitude is a point', async () => {
  const field = (name) => ({ name, type: 'DOUBLE', repetition_type: 'REQUIRED' });
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'location', num_children: 2, repetition_type: 'REQUIRED' },
    field('lat'),
    field('lon'),
  ];
  const columnData = [{ name: 'location', data: POINTS.map(([lon, lat]) => ({ lat, lon })) }];
  expect(await pointsIn(fileWith(Buffer.from(parquetWriteBuffer({ columnData, schema }))))).toEqual(POINTS);
});

test('rings that are all wound the wrong way keep their holes', () => {
  const outline = Float64Array.of(0, 0, 9, 0, 9, 9, 0, 9, 0, 0);
  const hole = Float64Array.of(1, 1, 1, 2, 2, 2, 2, 1, 1, 1);
  expect(nestRings([hole, outline])).toEqual([[outline, hole]]);
});

test.each([
  ['text', '1,2\n'],
  ['Parquet', Buffer.from(parquetWriteBuffer({ columnData: ['lon', 'lat'].map((name) => ({ name, data: [1.5] })) }))],
])('a limit on virtual memory is named, if it is in the way of %s', (_, content) => {
  const { status, stderr } = shell(`ulimit -v 8000000; hotspot ${countAll(fileWith(content)).join(' ')}`);
  expect(stderr).toMatch(status === 0 ? 'read 1 row' : 'ulimit -v');
});

describeGdal('files that GDAL writes', () => {
  const wkt = (x) => `"POLYGON ((${square(x).map((corner) => corner.join(' '))}))"`;
  const zonesCsv = (names) =>
    `WKT,ward\n${names.map((name, at) => `${wkt(at - names.length + 2)},${name}\n`).join('')}`;
  const POINTS_CSV = `WKT,n\n${POINTS.map((point) => `POINT (${point.join(' ')}),1\n`).join('')}`;
  const beside = (path, extension, content) => writeFileSync(path.replace(/shp$/, extension), content);

  async function changed(path, sql) {
    const database = new (await initSqlJs()).Database(readFileSync(path));
    database.run(sql);
    return fileWith(database.export());
  }

  test("Web Mercator in an older .prj is not the ellipsoid's Mercator", async () => {
    const path = written('a.shp', 'WKT,n\nPOINT (-14471.5 6712008),1\n');
    const degrees =
      'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]';
    beside(
      path,
      'prj',
      `PROJCS["WGS_84_Pseudo_Mercator",${degrees},PROJECTION["Mercator"],PARAMETER["standard_parallel_1",0],UNIT["Meter",1]]`,
    );
    expect(await pointsIn(path)).toEqual([[expect.closeTo(-0.13, 4), expect.closeTo(51.51, 4)]]);
    beside(path, 'prj', 'Projection UTM\nZone 10\n');
    await expect(pointsIn(path)).rejects.toThrow(/old notation of ARC\/INFO\n.*--crs/);
  });

  test('the names of zones follow --encoding, or a .cpg of CP65001', async () => {
    const korean = written('a.shp', zonesCsv(['서쪽', '동쪽']), '-lco', 'ENCODING=CP949');
    beside(korean, 'cpg', '');
    expect(await countsIn(korean, { zoneName: 'ward', encoding: 'euc-kr' })).toEqual(['동쪽,2', '서쪽,1']);
    const utf8 = written('a.shp', zonesCsv(['서쪽', '동쪽']), '-lco', 'ENCODING=UTF-8');
    beside(utf8, 'cpg', 'CP65001');
    expect(await countsIn(utf8, { zoneName: 'ward' })).toEqual(['동쪽,2', '서쪽,1']);
  });

  test("a GeoPackage's zones are labelled by their own ids", async () => {
    const path = written('a.gpkg', zonesCsv(['gone', 'west', 'east']), '-lco', 'SPATIAL_INDEX=NO');
    expect(await countsIn(await changed(path, 'DELETE FROM layer WHERE fid = 1'))).toEqual(['2,1', '3,2']);
  });

  test('a type that allows curves is read where it has none', async () => {
    expect(await countsIn(written('a.gpkg', zonesCsv(['west', 'east']), '-nlt', 'MULTISURFACE'))).toEqual([
      '1,1',
      '2,2',
    ]);
  });

  test('a system with a height is converted without it', async () => {
    const path = written('a.gpkg', 'WKT,n\nPOINT (155000 463000),1\n', '-a_srs', 'EPSG:7415');
    expect(await pointsIn(path)).toEqual([[expect.closeTo(5.3872, 3), expect.closeTo(52.1552, 3)]]);
  });

  test('a dropped table, and a view that needs SpatiaLite, are passed over', async () => {
    const sql = `
      CREATE VIEW east AS SELECT * FROM layer WHERE ST_MinX(geom) > 1;
      INSERT INTO gpkg_contents (table_name, data_type) VALUES ('old', 'features'), ('east', 'features')`;
    expect(await pointsIn(await changed(written('a.gpkg', POINTS_CSV), sql))).toEqual(POINTS);
  });
});
