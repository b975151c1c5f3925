import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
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
import { asFlags, SPELLINGS } from '../../support/spellings.js';
import { expectSameAsEmbedded, run, startServer } from './support.js';

let server;
beforeAll(async () => {
  server = await startServer('hotspot-test-remote');
});
afterAll(() => server.stop());

const expectSame = (...args) => expectSameAsEmbedded(server.remote, args);
/** Shows every point's place and time. */
const FINE = ['--cell-size', '0.00001', '--time-step', '1h', '--top', '2000'];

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

  test('at the antimeridian and the poles', () => {
    const path = fileWith(
      [-180, -179.99, 0, 179.99, 180].flatMap((x) => [-90, 0, 89.99, 90].map((y) => `${x},${y}\n`)).join(''),
    );
    return expectSame('distancejoinquery', path, path, '2.3km', 'distancejoinquery', path, path, '0m');
  });
});

describe('reads as the embedded engine does', () => {
  const REFUSED = /UTF-16/;
  const nameFor = (name) => `${name.replace(/\W+/g, '-')}${name.startsWith('gzip') ? '.gz' : ''}`;
  const spellings = Object.entries(SPELLINGS).filter(([name]) => !REFUSED.test(name));
  const plain = spellings.filter(([, [, options]]) => !options);

  test.each([0, 1, 2, 3])('a folder of many layouts %#', (share) => {
    const files = plain.filter((_, index) => index % 4 === share).map(([name, [content]]) => [nameFor(name), content]);
    return expectSame('hotspotanalysis', folderWith({ ...Object.fromEntries(files), _SUCCESS: 'x' }), ...FINE);
  });

  test.each(spellings.filter(([, [, options]]) => options))('%s', (_, [content, options]) =>
    expectSame('hotspotanalysis', fileWith(content), ...FINE, ...asFlags(options)),
  );

  const good = '1.5,2.5,25/01/2015,a\n3.5,2.5,03/01/2015,b\n1.5,2.5,25/01/2015,\n'.repeat(9000);
  const bad = [
    'NA,2.5,25/01/2015,a',
    ',,,',
    '1.5,2.5,,a',
    'x,,25/01/2015,a',
    '1.5d,2.5,25/01/2015,a',
    'Infinity,2.5,25/01/2015,a',
    '1e999,2.5,25/01/2015,a',
    '1.5,2.5,30/02/2015,a',
    '1.5,2.5,01/25/2015,a',
    '1.5,2.5,25/01/2015 24:00,a',
    '1.5,2.5,25/01/2015,a,b',
    '1.5,2.5,25/01/2015',
    '1.5',
    '0,0,25/01/2015,a',
    '1.5,99,25/01/2015,a',
  ];
  test.each([
    ['missing and unreadable rows, and a cut-off last line', `${bad.join('\n')}\n3.5,2.5,25/01/20`],
    ['a short last line that is whole', '3.5,2.5,25/01/2015\n'],
    [
      'quoted line breaks that start late',
      '3.5,2.5,25/01/2015,"a\n""\n1.5,2.5,25/01/2015,b"\n3.5,2.5,25/01/2015,5" c\n',
    ],
  ])('%s', (_, rest) => expectSame('hotspotanalysis', fileWith(`lon,lat,date,note\n${good}${rest}`), '--top', 'all'));

  test('a day that is settled late', () =>
    expectSame('hotspotanalysis', fileWith(`x,y,date\n${'1.5,1.5,03/04/2015\n'.repeat(30_000)}1.5,1.5,13/04/2015\n`)));

  test('paths and names that are SQL stay text', () => {
    const name = `a'); DROP TABLE x; -- \`b\` :p0 \${c}`;
    const folder = folderWith({ "it's [1] %20 $x/p.csv": `${name}|y|z\n1.5|2.5|\n3.5|4.5` });
    return expectSame('rangequery', join(folder, "it's [1] %20 $x"), '0,0,9,9', '--lon', name, '--lat', 'y');
  });

  test('a pattern, and a file: URL', async () => {
    const folder = folderWith({ 'a.csv': '1,1\n', 'b.csv': '2,2\n', 'c.txt': '3,3\n' });
    await expectSame('rangequery', join(folder, '*.csv'), '0,0,9,9', 'rangequery', `file://${folder}`, '0,0,9,9');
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
    ...[
      'nyc_collisions_api_newlines.csv',
      'chicago_crimes_2015.csv',
      'tlc_green_2014-01.csv',
      'berlin_accidents_2019_semicolon.csv',
      'usgs_feed_geom.parquet',
      'walmart_openings_lonlat.parquet',
    ].map((name) => ['hotspotanalysis', real(`wild/${name}`), '--time-step', '1w', '--top', '500']),
    ['rangequery', real('wild/ne_cities_geoparquet_wkb.parquet'), '-180,-90,180,90'],
  ])('%s %s', expectSame);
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
    [/polygon zones, which Spark cannot/, ['hotzoneanalysis', TRIPS, DISTRICTS]],
    [/utf-16le, which Spark cannot/, ['hotcellanalysis', fileWith(SPELLINGS['UTF-16'][0])]],
    [/gzip, which Spark knows only by the name/, ['hotcellanalysis', fileWith(gzipSync(text(TRIPS)))]],
    [
      /has EEE, which Spark cannot/,
      ['hotcellanalysis', fileWith('x,y,date\n1,1,Thu 2015-01-01\n'), '--time-format', 'EEE yyyy-MM-dd'],
    ],
    [/Spark finds no such file/, ['hotcellanalysis', '/no/such/trips.csv']],
    [/a quote opens/, ['rangequery', fileWith(`x,y,n\n${'1,1,a\n'.repeat(500)}1,1,"a\n1,1,b\n`), '0,0,1,1']],
    [/a quote opens/, ['rangequery', fileWith('x\ty\tn\n1\t1\t"a\n1\t1\tb"\n1\t1\tc\n'), '0,0,1,1']],
    [/"z" cannot be read\n.*--strict/, ['rangequery', fileWith('1,1\n1,z\n'), '0,0,1,1', '--strict']],
    [/Spark failed: .*cut\.gz/, ['hotcellanalysis', fileWith(gzipSync(text(TRIPS)).subarray(0, -999), 'cut.gz')]],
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
