import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { read } from '../support/read.js';
import {
  fileWith,
  folderWith,
  hotspot,
  printed,
  shell,
  snapshot,
  start,
  summaryOf,
  TRIPS,
  text,
  ZONES,
} from '../support/run.js';
import { POINTS, SPELLINGS } from '../support/spellings.js';

const ALL = '-180,-90,180,90';
const countAll = (path, ...options) => ['-', 'rangequery', path, ALL, '--count', ...options];
const [[PLAIN], [GZIP], [PARQUET]] = [SPELLINGS.plain, SPELLINGS.gzip, SPELLINGS.Parquet];

describe('paths', () => {
  const folder = () =>
    folderWith({
      'a.csv': PLAIN,
      'b.gz': GZIP,
      'year=2009/c.parquet': PARQUET,
      'empty.csv': '',
      _SUCCESS: 'x',
      '.hidden': 'x',
      '_temporary/d.csv': 'x',
    });

  test('a folder is read in name order, each file in its own layout', async () => {
    expect((await read(folder())).points).toEqual([...POINTS, ...POINTS, ...POINTS]);
  });

  test.each([
    ['*.{csv,gz}', 600],
    ['**', 900],
    ['**/*.parquet', 300],
  ])('the pattern %s', (pattern, count) => {
    expect(printed(countAll(pattern), { cwd: folder() })).toBe(`rangequery\n${count}\n`);
  });

  test('a name with brackets and spaces is a name', () => {
    expect(printed(countAll(fileWith(PLAIN, 'my analysis [2].csv')))).toBe('rangequery\n300\n');
  });

  test.each(['plain', 'gzip', 'UTF-16', 'Parquet'])('standard input and pipes may be %s', (name) => {
    const [input] = SPELLINGS[name];
    expect(printed(countAll('-'), { input })).toBe('rangequery\n300\n');
    expect(
      shell(`hotspot - rangequery <(sleep 0.3; cat "$FILE") ${ALL} --count`, { env: { FILE: fileWith(input) } }).stdout,
    ).toBe('rangequery\n300\n');
  });

  test('gzip may trickle in', async () => {
    const [output, zipped] = [folderWith(), gzipSync(text(TRIPS))];
    const run = start([output, 'rangequery', '-', ALL, '--count']);
    for (let at = 0; at < zipped.length; at += 4096) {
      run.child.stdin.write(zipped.subarray(at, at + 4096));
      await sleep(at < 60_000 ? 80 : 0);
    }
    run.child.stdin.end();
    expect((await run.ended).status).toBe(0);
    expect(text(output, 'part-00000.csv')).toBe('rangequery\n8000\n');
  });

  test('a file: URL is a path', () => {
    expect(printed(countAll(`file://${fileWith(PLAIN, '100% a.csv').replace(' ', '%20')}`))).toBe('rangequery\n300\n');
  });

  test('chained tasks all see standard input, whether or not they can share a pass', () => {
    const tasks = (path) => [
      'hotzoneanalysis',
      path,
      ZONES,
      'hotcellanalysis',
      path,
      'rangequery',
      path,
      ALL,
      'hotspotanalysis',
      path,
      '--cell-size',
      '1km',
      'distancejoinquery',
      path,
      path,
      '0',
      '--count',
    ];
    const results = (output) => Object.values(snapshot(output)).map((files) => files['part-00000.csv']);
    const [piped, named] = [folderWith(), folderWith()];
    printed([piped, ...tasks('-')], { input: gzipSync(text(TRIPS)) });
    printed([named, ...tasks(TRIPS)]);
    expect(results(piped)).toEqual(results(named));
  });

  test('tasks that share a pass keep no copy of standard input', () => {
    const args = [folderWith(), 'hotzoneanalysis', '-', ZONES, 'hotcellanalysis', '-'];
    const options = { input: text(TRIPS).repeat(20), env: { TMPDIR: '/no/such/folder' } };
    expect(hotspot(args, options).stderr).toMatch(
      /hotzoneanalysis: read 160,000 rows.*hotcellanalysis: read 160,000 rows/s,
    );
    expect(hotspot([...args, 'rangequery', '-', ALL], options).stderr).toMatch(/has to be read twice/);
  });
});

describe('rows that are left out', () => {
  const good = (count) => '1.5,2.5,2015-01-01\n'.repeat(count);
  const header = 'lon,lat,date\n';

  test('are counted, with the first lines and reasons', () => {
    const path = fileWith(
      `${header}${good(40)},2.5,2015-01-01\nNA,null,\nx,2.5,2015-01-01\n1.5,2.5,2015-01-01,extra\n1.5\n1.5,2.`,
    );
    const output = folderWith();
    const { stderr } = hotspot([output, 'rangequery', path, ALL, '--quiet']);
    expect(stderr).toBe(
      `hotspot: warning: ${path}: left out 2 of 46 rows for a missing value
hotspot: warning: ${path}: left out 4 of 46 rows as unreadable
  ${path}:44: "x" in lon is not a number
  ${path}:45: it has 4 fields, not 3
  ${path}:46: the row ends before lat
  ${path}:47: the last line is cut off
`,
    );
    expect(summaryOf(output)).toMatchObject({ rows: 40, inputs: [{ rows: 46, missing: 2, unreadable: 4 }] });
  });

  test('a bad time costs only the task that needs it, also in a shared pass', () => {
    const path = fileWith(`${header}${good(5)}1.5,2.5,2015-02-30\n9,9,2015-01-05\n0,0,2015-01-01\n1,99,2015-01-01\n`);
    const output = folderWith();
    printed([output, 'rangequery', path, '-180,-100,180,100', '--count', 'hotspotanalysis', path]);
    expect(summaryOf(join(output, 'rangequery')).statistics.matches).toBe(9);
    expect(summaryOf(join(output, 'hotspotanalysis'))).toMatchObject({
      statistics: { points: 6 },
      inputs: [{ unreadable: 2, missing: 1 }],
    });
  });

  test.each([
    [10, 1, 0],
    [11, 99, 0],
    [11, 98, 1],
    [3, 0, 1],
  ])('%i unreadable rows beside %i good ones give status %i', (bad, fine, status) => {
    expect(hotspot(countAll(fileWith(header + good(fine) + 'x,2.5,2015-01-01\n'.repeat(bad)))).status).toBe(status);
  });

  test('--strict stops at the first', () => {
    const path = fileWith(`${header}${good(2)}1.5,,2015-01-01\nx,y,z\n`);
    expect(hotspot(countAll(path, '--strict'))).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(`${path}:4: lat has no value`),
    });
  });

  test.each(['', header])('no rows give an empty count, and no statistics: %j', (content) => {
    const path = fileWith(content);
    expect(hotspot(['-', 'hotzoneanalysis', path, ZONES])).toMatchObject({
      status: 0,
      stdout: '',
      stderr: expect.stringContaining('has no rows'),
    });
    expect(printed(['-', 'distancejoinquery', path, path, '1', '--count'])).toBe('distancejoinquery\n0\n');
    for (const task of ['hotcellanalysis', 'hotspotanalysis']) {
      expect(hotspot(['-', task, path])).toMatchObject({ status: 1, stderr: expect.stringContaining('has no rows') });
    }
  });
});

describe('refuses by name', () => {
  const random = seededRandom(7);
  const bigGzip = gzipSync(text(TRIPS));

  test.each([
    ['a cut-off gzip file', bigGzip.subarray(0, -2000), 'the gzip file is cut off'],
    ['a damaged gzip file', Buffer.from(bigGzip).fill(7, bigGzip.length - 8), 'the gzip file is damaged'],
    ['a cut-off Parquet file', PARQUET.subarray(0, -100), 'the Parquet file is cut off'],
    ['a binary file', Buffer.from(Array.from({ length: 9999 }, () => random() * 256)), 'is a binary file'],
    ['a workbook', 'PK\x03\x04\x14\0\0\0[Content_Types].xml', 'is a workbook'],
    ['a zip', 'PK\x03\x04\x14\0\0\0trips.csv', 'is a zip archive'],
    ['a web page', '<!DOCTYPE html><title>404</title>', 'is a web page'],
    ['GeoJSON points', '{"type":"FeatureCollection"}', 'is JSON'],
    ['zone ids', 'VendorID,PULocationID\n1,145\n', 'zone ids'],
    ['an unclosed quote', `x,y,note\n1,2,a\n1,2,"b\n${'1,2,c\n'.repeat(50)}`, ':3: a quote opens'],
    [
      'an unclosed quote in a large file',
      `x,y,note\n${'1,2,a\n'.repeat(50_000)}1,2,"b\n${'1,2,c\n'.repeat(4e6)}`,
      ':50002: a quote opens',
    ],
  ])('%s', (_, content, message) => {
    const path = fileWith(content);
    const { status, stderr } = hotspot(countAll(path));
    expect(status).toBe(1);
    expect(stderr).toContain(`hotspot: ${path}`);
    expect(stderr).toContain(message);
  });

  test.each([0, 20_000])('a line of 1 GB after %i rows', (rows) => {
    const path = fileWith('1.5,2.5\n'.repeat(rows) + '7'.repeat(5000));
    const fd = openSync(path, 'r+');
    writeSync(fd, '\n', 2 ** 30);
    closeSync(fd);
    expect(hotspot(countAll(path)).stderr).toContain(`${path}:${rows + 1}: this line is longer than 16 MiB`);
  });

  test('an endless line, which it could not hold', () => {
    expect(shell(`yes | tr -d '\\n' | hotspot - rangequery - ${ALL}`).stderr).toContain(
      'standard input:1: this line is longer than 16 MiB',
    );
  });
});

test('a record just under the limit is read', () => {
  expect(printed(countAll(fileWith(`x,y,note\n1,2,a\n1,2,"${'a\n'.repeat(8e6)}"\n3,4,b\n`)))).toBe('rangequery\n3\n');
});

test('--dry-run says why no point can be read', () => {
  expect(hotspot(countAll(fileWith('lat,lon\n40.8N,74.0W\n'), '--dry-run'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"40.8N" in lat is not a number'),
  });
});

test('--dry-run shows what was found and writes nothing', () => {
  const cwd = folderWith({ 'trips.csv': 'Date;Lat;Lon\n25.01.2015 18:30;52,5;13,4\n' });
  expect(
    printed(['out', 'hotspotanalysis', 'trips.csv', '--dry-run'], { cwd }),
  ).toBe(`hotspotanalysis would write to out, and read:
trips.csv
  format:    utf-8 text, delimiter ";", decimal commas
  longitude: Lon (column 3)
  latitude:  Lat (column 2)
  time:      Date (column 1), day first
  first points (lon, lat):
    13.4, 52.5  2015-01-25T18:30:00
`);
  expect(Object.keys(snapshot(cwd))).toEqual(['trips.csv']);
});
