import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { read } from '../../support/read.js';
import {
  fileWith,
  folderWith,
  hotspot,
  printed,
  shell,
  snapshot,
  start,
  TRIPS,
  text,
  ZONES,
} from '../../support/run.js';
import { POINTS, SPELLINGS } from '../../support/spellings.js';

const ALL = '-180,-90,180,90';
const countAll = (path, ...options) => ['-', 'rangequery', path, ALL, '--count', ...options];
const [PLAIN] = SPELLINGS.plain;
const [GZIP] = SPELLINGS.gzip;
const [PARQUET] = SPELLINGS.Parquet;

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
    const output = folderWith();
    const zipped = gzipSync(text(TRIPS));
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
    const piped = folderWith();
    const named = folderWith();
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
