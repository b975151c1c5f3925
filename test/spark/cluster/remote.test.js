import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { doubles, strings } from '../../input/formats/parquet/support.js';
import { parquetFile } from '../../input/formats/parquet/writer.js';
import { zipOf } from '../../support/gis.js';
import {
  DISTRICTS,
  describeReal,
  fileWith,
  folderWith,
  printed,
  real,
  snapshot,
  TRIPS,
  text,
  ZONES,
} from '../../support/run.js';
import { csvOf, unchangingCity } from '../../support/simulations.js';
import { SPELLINGS } from '../../support/spellings.js';
import { POINT_FILES, REFUSED_FILES, unlistedFiles } from './reference-files.js';
import { FINE, run, serverForFile } from './support.js';

const { server, expectSame } = serverForFile('hotspot-test-remote');

describe('each task gives what the embedded engine gives', () => {
  const others = fileWith(text(TRIPS).split('\n').slice(0, 300).join('\n'));
  test.each([
    ['hotzoneanalysis', TRIPS, ZONES, '--include-empty'],
    ['hotcellanalysis', TRIPS, '--scores', '--top', 'all'],
    ['rangequery', TRIPS, '-73.95,40.8,-74,40.7'],
    ['rangejoinquery', TRIPS, ZONES],
    ['distancequery', TRIPS, '-73.98,40.75', '0.01'],
    ['distancejoinquery', TRIPS, others, '100m'],
    ['distancejoinquery', TRIPS, others, '0', '--count'],
    ['hotspotanalysis', TRIPS, '--cell-size', '500m', '--time-step', '1w', '--weight', '4', '--top', 'all'],
    [
      'hotspotanalysis',
      TRIPS,
      '--time-step',
      '1mo',
      '--from',
      '2008-10-15T12:00',
      '--to',
      '2009-01-30',
      '--bounds',
      '-74,40.7,-73.9,40.8',
      '--cold',
    ],
    ['emerginganalysis', TRIPS],
    ['hotspotanalysis', TRIPS, '--auto'],
  ])('%s %#', expectSame);

  test('hot areas, with widened survey bins, stray dates and rows without a time', () => {
    const points = [...unchangingCity(5, { count: 150_000 }), [12, 12, -4000], [12, 12, 77]];
    const path = fileWith(`${csvOf(points)}10.12,50.12,,1\n10.12,50.12,soon,1\n`);
    return expectSame('hotareaanalysis', path, 'hotspotanalysis', path, '--auto');
  });

  test.each([
    [[]],
    [['--radius', '0']],
    [['--radius', '2km', '--weight', '16', '--from', '2009-01-05', '--bounds', '-74.001,40.701,-73.902,40.802']],
  ])('hot sites, with %j', (options) => expectSame('hotsiteanalysis', TRIPS, ...options));

  test.each([
    ['changeanalysis', TRIPS],
    ['changeanalysis', TRIPS, '--zones', DISTRICTS, '--before', '2009-01-03T12:00,2009-01-20', '--after', '2009-01-24'],
    ['riskanalysis', TRIPS, '--cases', '5>3'],
    ['riskanalysis', TRIPS, '--weight', '4', '--per', '16', '--cell-size', '2km'],
    ['riskanalysis', TRIPS, '--zones', DISTRICTS, '--per', 'area'],
  ])('%s %#', expectSame);

  test('at the antimeridian and the poles', () => {
    const path = fileWith(
      [-180, -179.99, 0, 179.99, 180].flatMap((x) => [-90, 0, 89.99, 90].map((y) => `${x},${y}\n`)).join(''),
    );
    return expectSame('distancejoinquery', path, path, '2.3km', 'distancejoinquery', path, path, '0m');
  });
});

describe('counts in zones and filters as the embedded engine does', () => {
  const zone = (id, ...rings) => ({
    type: 'Feature',
    properties: { id },
    geometry: { type: 'Polygon', coordinates: rings },
  });
  const square = (west, south, side) => [
    [west, south],
    [west + side, south],
    [west + side, south + side],
    [west, south + side],
    [west, south],
  ];
  const zonesOf = (...features) => fileWith(JSON.stringify({ type: 'FeatureCollection', features }), 'zones.geojson');
  const triangle = [
    [1, 1],
    [4, 1],
    [4, 4],
    [1, 1],
  ];
  const zones = zonesOf(
    zone(7, square(1, 1, 3), square(2, 2, 1)),
    zone(8, triangle),
    zone('Süd', square(4, 1, 2)),
    zone(9, square(1, 4, 1)),
  );
  const dayOf = (row) => `2015-03-${10 + (row % 20)}`;

  test('polygons: edges, corners, holes, overlaps and the antimeridian', () => {
    const steps = Array.from({ length: 61 }, (_, step) => 0.5 + step / 10);
    const rows = steps
      .flatMap((x) => steps.map((y) => [x, y]))
      .map(([x, y], row) => `${x},${y},${dayOf(row)},${row % 7}\n`);
    const points = fileWith(`lon,lat,date,n\n${rows.join('')}`);
    return expectSame(
      ...['hotzoneanalysis', points, zones],
      ...[
        'hotspotanalysis',
        points,
        '--zones',
        zones,
        '--time-step',
        'auto',
        '--to',
        '2015-03-25',
        '--weight',
        'n',
        '--top',
        'all',
      ],
      ...['hotzoneanalysis', fileWith('-175,1\n175,1\n-170,1\n-169,1\n'), zonesOf(zone(1, square(170, 0, 20)))],
      ...['hotzoneanalysis', TRIPS, DISTRICTS],
    );
  });

  test('zone ids, however they are written', () => {
    const ids = ['7', '007', '8.0', 'Süd', '"Süd"', '9', '12', 'NA', '7'];
    const rows = Array.from({ length: 400 }, (_, row) => `${ids[row % ids.length]},${dayOf(row)}\n`);
    const points = fileWith(Buffer.from(`zone,date\n${rows.join('')}zone,date\n`, 'latin1'));
    const byId = ['--zone-id', 'zone', '--zone-key', 'id'];
    return expectSame(
      ...['hotzoneanalysis', points, zones, ...byId],
      ...['hotspotanalysis', points, '--zones', zones, ...byId, '--time-step', '5d', '--top', 'all'],
    );
  });

  test('--where, --hours and --days', () => {
    const kinds = ['Theft', 'THEFT', 'Straße', 'cafe\u0301', 'cafe', '', 'NA', '007', `"it's :p0, v1"`];
    const timeOf = (row) => `${dayOf(row)} ${String(row % 24).padStart(2, '0')}:30:00`;
    const rows = Array.from(
      { length: 900 },
      (_, row) => `${row % 50 === 9 ? '' : 1 + row / 1000},2,${timeOf(row)},${kinds[row % 9]},${row % 11 || ''}\n`,
    );
    const points = fileWith(`lon,lat,date,kind,n\n${rows.join('')}1,2,${timeOf(0)}\n`);
    const filters = [
      ['--where', `kind=theft,STRASSE,café,7,"it's :p0, v1"`, '--where', 'n!=3'],
      ['--where', 'kind~e', '--where', 'n>=4', '--where', 'date<=2015-03-20'],
      ['--where', 'kind!=', '--where', 'kind<t', '--hours', '22-6'],
      ['--hours', '7-19', '--days', 'sat,sun'],
    ];
    return expectSame(...filters.flatMap((filter) => ['rangequery', points, '0,0,9,9', ...filter]));
  });

  test('grouped thousands, values that a filter cannot read, and dates alone among times', () => {
    const amounts = ['600', '"1,250"', '1 250.5', '3', 'many', ''];
    const times = ['2015-03-10 23:30:00', '2015-03-11', '2015-03-12 00:00:00', '2015-03-13 12:00:00'];
    const towns = ['İZMİR', 'izmir', 'Ankara'];
    const rows = Array.from(
      { length: 60 },
      (_, row) => `${1 + row / 100},2,${times[row % 4]},${amounts[row % 6]},${towns[row % 3]}\n`,
    );
    const points = fileWith(`lon,lat,date,amount,il\n${rows.join('')}`);
    return expectSame(
      ...['rangequery', points, '0,0,9,9', '--where', 'amount>=500', '--where', 'il=izmir'],
      ...['rangequery', points, '0,0,9,9', '--hours', '22-6'],
      ...['hotspotanalysis', points, '--weight', 'amount', '--time-step', 'none', '--cell-size', '2km'],
    );
  });

  test('dates in parts', () => {
    const rows = Array.from(
      { length: 200 },
      (_, row) => `1.${row},2,2015,${1 + (row % 2)},${1 + (row % 28)},${row % 24},${row % 60}\n`,
    );
    const odd = [
      '2015,2,30,1,1',
      '2015,Feb,3,1,99',
      '2015,März,3,1,',
      '2015,Ma\u0308rz,4,1,',
      '2015,aou\u0302t,4,1,',
      '2015,1,99,1,1',
      '2015,1,3,99,1',
      '2015,1,3,25,1',
      '2015.0,1,3,2,x',
      '2015,1',
    ];
    const points = fileWith(
      `lon,lat,year,month,day,hour,minute\n${rows.join('')}${odd.map((parts) => `3,2,${parts}\n`).join('')}`,
    );
    return expectSame('hotspotanalysis', points, ...FINE, 'hotspotanalysis', points, '--top', 'all');
  });

  test('an outbreak', () => expectSame('outbreakanalysis', fileWith(csvOf(unchangingCity(3, { count: 600 })))));

  test('a filter on Parquet', () => {
    const columns = [doubles('lon', [1, 2, 3, 4]), doubles('lat', [1, 2, 3, 4]), strings('kind', ['a', 'B', 'b', 'c'])];
    return expectSame('rangequery', fileWith(parquetFile(columns), 'p.parquet'), '0,0,9,9', '--where', 'kind=b');
  });

  test.each([null, 0n])('times in nanoseconds whose first rows are %s', (placeholder) => {
    const hours = Array.from({ length: 1500 }, (_, row) => 400_000 + row);
    const started = {
      name: 'started',
      type: 'INT64',
      logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit: 'NANOS' },
      values: hours.map((hour, row) => (row < 1200 ? placeholder : BigInt(hour) * 3_600_000_000_000n)),
    };
    const degrees = hours.map((hour) => 1 + (hour % 7) / 100);
    const points = fileWith(parquetFile([doubles('lon', degrees), doubles('lat', degrees), started]), 'p.parquet');
    return expectSame('hotspotanalysis', points, '--from', '2015-01-01', '--top', 'all');
  });

  test('a join that is fetched in shares', async () => {
    const points = fileWith(Array.from({ length: 1100 }, (_, row) => `${row},1\n`).join(''));
    const output = join(folderWith(), 'out');
    const { status, stderr } = await run([...server.remote, output, 'distancejoinquery', points, points, '2000']);
    expect(status, stderr).toBe(0);
    const lines = text(output, 'part-00000.csv').trimEnd().split('\n');
    expect([lines.length, new Set(lines).size]).toEqual([1100 ** 2, 1100 ** 2]);
  });
});

describeReal('on the real data', () => {
  const [trips, arealm] = [real('course/trips'), real('course/arealm10000.csv')];
  test.each([
    ['hotzoneanalysis', trips, real('course/zone-hotzone.csv')],
    ['hotcellanalysis', trips, '--scores'],
    ['rangequery', arealm, '-93.63173,33.0183,-93.359203,33.219456'],
    ['rangejoinquery', arealm, real('course/zcta10000.csv')],
    ['distancequery', arealm, '-88.331492,32.324142', '100km'],
    ['distancejoinquery', arealm, arealm, '0.1'],
    ['hotspotanalysis', trips, '--cell-size', '0.001', '--time-step', '7d', '--bounds', '-74.25,40.5,-73.7,40.9'],
    ['emerginganalysis', trips],
    ['hotzoneanalysis', trips, real('wild/nyc_boroughs.geojson')],
    ['hotzoneanalysis', real('cases/p.csv'), real('cases/am.geojson')],
    ['hotzoneanalysis', real('wild/tlc_yellow_2019-06_zoneids.csv'), real('portals/taxi_zones.zip')],
    ['hotspotanalysis', real('portals/tlc_green_2022-03.parquet'), '--zones', real('portals/taxi_zones.zip'), '--auto'],
  ])('%s %s', expectSame);

  test.each(Object.entries(POINT_FILES))('file %s', (name, [task, ...rest]) => expectSame(task, real(name), ...rest));

  test.each(Object.entries(REFUSED_FILES))('refuses %s by name', async (name, message) => {
    const { status, stderr } = await run([...server.remote, '-', 'hotspotanalysis', real(name)]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  });

  test('no file is forgotten', () => expect(unlistedFiles()).toEqual([]));
});

describe('refuses, and leaves the earlier result', () => {
  const output = folderWith();
  printed([output, 'hotcellanalysis', TRIPS]);
  const before = snapshot(output);
  async function expectRefusal(args, message) {
    const { status, stderr } = await run([output, ...args]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(new RegExp(`${server.token}|s3cret`));
    expect(snapshot(output)).toEqual(before);
  }

  test.each([
    [/is JSON, which Spark cannot/, ['hotcellanalysis', DISTRICTS]],
    [/is a zip archive/, ['hotcellanalysis', fileWith(zipOf({ 'a.csv': '1,1\n' }), 'a.zip')]],
    [/Spark cannot convert points/, ['hotcellanalysis', TRIPS, '--crs', 'EPSG:3857']],
    [/Spark does not move times to a --time-zone/, ['hotcellanalysis', TRIPS, '--time-zone', 'Asia/Tokyo']],
    [/Spark takes only a box as --bounds/, ['hotspotanalysis', TRIPS, '--bounds', DISTRICTS]],
    [
      /the --weight is 1.5\n/,
      ['outbreakanalysis', fileWith('x,y,date,n\n1,1,2015-01-01,1\n1,2,2015-01-09,1.5\n'), '--weight', 'n'],
    ],
    [/utf-16le, which Spark cannot/, ['hotcellanalysis', fileWith(SPELLINGS['UTF-16'][0])]],
    [/gzip, which Spark knows only by the name/, ['hotcellanalysis', fileWith(gzipSync(text(TRIPS)))]],
    [
      /has EEE, which Spark cannot/,
      ['hotcellanalysis', fileWith('x,y,date\n1,1,Thu 2015-01-01\n'), '--time-format', 'EEE yyyy-MM-dd'],
    ],
    [/is a Hudi table/, ['hotcellanalysis', folderWith({ 'a.csv': '1,1\n', '.hoodie/hoodie.properties': 'a=b' })]],
    [
      /is an Iceberg table/,
      ['hotcellanalysis', folderWith({ 'data/a.csv': '1,1\n', 'metadata/v1.metadata.json': '{}' })],
    ],
    [/Spark finds no such file/, ['hotcellanalysis', '/no/such/trips.csv']],
    [/a quote opens/, ['rangequery', fileWith(`x,y,n\n${'1,1,a\n'.repeat(500)}1,1,"a\n1,1,b\n`), '0,0,1,1']],
    [/a quote opens/, ['rangequery', fileWith('x\ty\tn\n1\t1\t"a\n1\t1\tb"\n1\t1\tc\n'), '0,0,1,1']],
    [/"z" cannot be read\n.*--strict/, ['rangequery', fileWith('1,1\n1,z\n'), '0,0,1,1', '--strict']],
    [/_trips\.csv: Spark passes over/, ['hotcellanalysis', fileWith(text(TRIPS), '_trips.csv')]],
    [/10:00\.csv.*\n.*a colon in its name/, ['hotcellanalysis', fileWith(text(TRIPS), 'at 10:00.csv')]],
    [
      /Spark failed: .*cut\.gz.*\n.*cut off/,
      ['hotcellanalysis', fileWith(gzipSync(text(TRIPS)).subarray(0, -999), 'cut.gz')],
    ],
  ])('%s', (message, args) => expectRefusal([...server.remote, ...args], message));

  test('a wrong token, and none', async () => {
    await expectRefusal(
      ['--remote', `sc://${server.endpoint}/;token=s3cret`, 'hotcellanalysis', TRIPS],
      /refused the token/,
    );
    await expectRefusal(['--remote', `sc://${server.endpoint}`, 'hotcellanalysis', TRIPS], /needs a token/);
  });
});

test('the token is in no file and no message, and --expect takes rows in any order', async () => {
  const [output, args] = [folderWith(), ['rangejoinquery', TRIPS, ZONES]];
  const { status, stderr } = await run([
    '--verbose',
    ...server.remote,
    output,
    ...args,
    '--expect',
    fileWith(printed(['-', ...args])),
  ]);
  expect(status, stderr).toBe(0);
  expect(JSON.stringify([stderr, snapshot(output)])).not.toContain(server.token);
});
