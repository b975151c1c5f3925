import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  fileWith,
  folderWith,
  hotspot,
  printed,
  shell,
  snapshot,
  summaryOf,
  TRIPS,
  text,
  ZONES,
} from '../support/run.js';

const HOTZONE = ['hotzoneanalysis', TRIPS, ZONES];
const HOTCELL = ['hotcellanalysis', TRIPS];

describe('a mistake names its cause, and leaves the earlier result as it was', () => {
  const cwd = folderWith({
    'bad-zones.csv': '1,2,3,4\n1,2\n',
    'a-file': 'x',
    'blocked/_summary.json/a': '',
    'elsewhere.csv': 'x,y,date\n1,2,2015-01-01\n',
  });
  printed(['out', ...HOTZONE], { cwd });
  printed(['out', ...HOTZONE, ...HOTCELL], { cwd });
  const before = snapshot(cwd);

  test.each([
    [['out', 'hotzoneanalysis', 'bad-zone.csv', ZONES], 1, /bad-zone\.csv: no such file.*Did you mean bad-zones\.csv/s],
    [['out', ...HOTZONE, 'hotcellanalysis', 'none/*.csv'], 1, /no file matches none/],
    [['out', 'hotzoneanalysis', TRIPS, 'bad-zones.csv'], 1, /bad-zones\.csv:2: "1,2" is not a rectangle/],
    [['a-file/out', ...HOTZONE], 1, /cannot write to a-file\/out: a file is in the way/],
    [
      ['out', 'hotzoneanalysis', TRIPS, ZONES, '--include-empty', 'hotcellanalysis', 'elsewhere.csv'],
      1,
      /no point is in New York/,
    ],
    [['new/deep', 'hotcellanalysis', 'elsewhere.csv'], 1, /no point is in New York/],
    [['out', 'rangequery', 'out/part-00000.csv', '1,2,3,4'], 1, /would replace out\/part-00000\.csv, an input/],
    [['blocked', ...HOTZONE], 1, /_summary\.json in it is a folder/],
    [['--', ...HOTZONE], 2, /the output folder is missing/],
    [['out', 'hotzoneanalisys', TRIPS, ZONES], 2, /unknown task "hotzoneanalisys"\. Did you mean hotzoneanalysis\?/],
    [['out', ...HOTZONE, 'hotcell', TRIPS], 2, /Did you mean hotcellanalysis\?/],
    [['out', 'hotzoneanalysis', TRIPS], 2, /takes 2 arguments, but got 1\n.*hotzoneanalysis <points> <zones>/],
    [['out', 'hotzoneanalysis', TRIPS, ...HOTCELL], 2, /takes 2 arguments, but got 1/],
    [['out', ...HOTCELL, 'more.csv'], 2, /takes 1 argument, and "more\.csv" is neither/],
    [HOTZONE, 2, /the output folder is missing/],
    [['out', ...HOTCELL, '--topp', '5'], 2, /unknown option '--topp'.*Did you mean --top\?/s],
    [['out', ...HOTCELL, '--top'], 2, /argument missing/],
    [['out', ...HOTCELL, '--top', '0'], 2, /--top: "0" is not valid/],
    [['out', ...HOTZONE, '--top', '5'], 2, /--top is not an option of hotzoneanalysis/],
    [['--cold', 'out', ...HOTZONE], 2, /--cold fits none of these tasks/],
    [['out', ...HOTCELL, '--lon', '1'], 2, /--lon and --lat go together/],
    [['-', ...HOTZONE, ...HOTCELL], 2, /only one task can print/],
    [['out', ...HOTCELL, '--overlay', 'zones.csv'], 2, /--overlay is for the map/],
    [['-', ...HOTCELL, '--map'], 2, /--map writes a file/],
    [['out', 'hotcellanalysis', 'hdfs://namenode/trips'], 2, /on a cluster.*--remote/s],
    [['out', ...HOTCELL, '--master', 'local[0]'], 2, /--master "local\[0\]" is not valid/],
    [['out', ...HOTCELL, '--master', 'yarn', '--remote', 'sc://localhost'], 2, /exclude each other/],
  ])('%j', (args, status, message) => {
    const result = hotspot(args, { cwd });
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toMatch(/^\s+at /m);
    expect(snapshot(cwd)).toEqual(before);
  });
});

test('options hold for every task they fit, or for the one that they follow', () => {
  const output = folderWith();
  const { stdout, stderr } = hotspot([
    '--top=3',
    output,
    'HotCellAnalysis',
    TRIPS,
    ...HOTZONE,
    'hotcellanalysis',
    '--scores',
    TRIPS,
    '--top',
    '1',
    '--quiet',
  ]);
  expect([stdout, stderr]).toEqual(['', '']);
  expect(Object.keys(snapshot(output))).toEqual(['hotcellanalysis', 'hotcellanalysis-2', 'hotzoneanalysis']);
  expect(text(output, 'hotcellanalysis/part-00000.csv')).toMatch(/^(-\d+,\d+,\d+\n){3}$/);
  expect(text(output, 'hotcellanalysis-2/part-00000.csv')).toMatch(/^-\d+,\d+,\d+,[\d.]+\n$/);
  expect(summaryOf(join(output, 'hotcellanalysis-2'))).toMatchObject({
    version: printed(['--version']).trim(),
    task: 'hotcellanalysis',
    options: { top: '1', scores: true, neighbors: 'occupied' },
    inputs: [{ path: TRIPS, rows: 8000, missing: 0, unreadable: 0 }],
    rows: 1,
    statistics: { cells: 102_951 },
  });
});

test("a run replaces only files of its own naming, or Spark's", () => {
  const mine = { 'notes.txt': 'a', 'points.csv': '1,1\n', 'particles.csv': 'b', 'part-of-my-work/a': 'c' };
  const output = folderWith({
    ...mine,
    'part-00001-abc.csv': '',
    '.part-00001-abc.csv.crc': '',
    '._SUCCESS.crc': '',
    '_map.html': '',
  });
  printed([output, 'rangequery', join(output, 'points.csv'), '0,0,2,2']);
  expect(snapshot(output)).toEqual({
    ...snapshot(folderWith(mine)),
    'part-00000.csv': '1,1\n',
    '_summary.json': expect.any(String),
    _SUCCESS: '',
  });
});

test('an input is not replaced under another name either', () => {
  const cwd = folderWith({ 'out/part-00000.csv': '1,1\n' });
  for (const input of ['- 0,0,0,0 < out/part-00000.csv', 'link 0,0,0,0']) {
    expect(shell(`ln -sf out/part-00000.csv link; hotspot out rangequery ${input}`, { cwd }).stderr).toContain(
      'an input of this run',
    );
  }
  expect(shell('hotspot out rangequery /dev/stdin 0,0,2,2 <<< 2,2; cat out/part-00000.csv', { cwd }).stdout).toBe(
    '2,2\n',
  );
});

test('a run succeeds although nobody reads its messages', () => {
  const cwd = folderWith();
  expect(shell('hotspot out hotspotanalysis "$P" 2>&1 | true', { cwd, env: { P: TRIPS } }).status).toBe(0);
  expect(snapshot(cwd).out._SUCCESS).toBe('');
});

describe('--expect', () => {
  const args = ['-', ...HOTCELL, '--scores', '--top', '2'];
  const answer = printed(args);
  const scaled = (factor) => answer.replace(/[\d.]+$/gm, (score) => score * factor);
  const compare = (content) => hotspot([...args, '--expect', fileWith(content)]);

  test('ignores line ends, and scores within 1e-9', () => {
    expect(
      compare(
        scaled(1 + 1e-10)
          .trimEnd()
          .replace('\n', '\r\n'),
      ).status,
    ).toBe(0);
  });

  test.each([
    ['a score', scaled(1 + 1e-8), /line 1\n/],
    ['a cell', answer.replace(/\n-/, '\n'), /line 2\n +expected: \d.*\n +got: +-\d/],
    ['a missing line', `${answer}1,2,3,4\n`, /line 3\n.*1,2,3,4\n.*\(no line\)/],
    ['an extra line', answer.split('\n')[0], /2 lines, 1 line expected/],
  ])('shows %s that differs', (_, content, message) => {
    expect(compare(content)).toMatchObject({ status: 3, stdout: answer, stderr: expect.stringMatching(message) });
  });
});

test('help is short, and each task has its own', () => {
  const help = printed(['--help']);
  expect(help.split('\n').length).toBeLessThan(50);
  expect(help).toContain('Examples:');
  expect(printed(['hotspotanalysis', '--help'])).toMatch(/--cell-size.*--time-format/s);
  expect(printed(['out', ...HOTZONE, '-h'])).not.toContain('--cell-size');
  expect(hotspot([])).toMatchObject({ status: 2, stdout: '', stderr: help });
});
