import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../resources/synthetic.js';
import { pick } from '../../input/formats/parquet/support.js';
import { fileWith, folderWith } from '../../support/run.js';
import { asFlags, SPELLINGS } from '../../support/spellings.js';
import { FINE, run, serverForFile } from './support.js';

const { server, expectSame } = serverForFile('hotspot-test-reading');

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

  test('odd rows among ordinary ones', () => {
    const inIso = (rows) =>
      rows
        .replaceAll('25/01/2015', '2015-01-25')
        .replaceAll('03/01/2015', '2015-01-03 10:00:00')
        .replace('30/02/2015', '2015-02-30');
    const odd = [...bad, '"1.5", 2.5e0 ,2015-1-9,"a,b"', 'lon,lat,date,note', '3.5,2.5,2015-01-25'];
    return expectSame(
      'hotspotanalysis',
      fileWith(inIso(`lon,lat,date,note\n${good}${odd.join('\n')}`)),
      '--top',
      'all',
    );
  });

  const javaNumbers = [
    '1d',
    '2.5F',
    '0x1p1',
    'NaN',
    'inf',
    '-Infinity',
    '\u00013',
    ' \u00014',
    '5\u0001',
    '9'.repeat(400),
  ];
  const rareNumbers = ['+1.5', '.25', '3.', '-.5', ' 4.5', '5.5 ', '6e0', '7e', 'e', '.', '-', '', '−8', '-0', '٣'];
  const numbers = [...javaNumbers, ...rareNumbers];
  const pairs = ['(1,2', '1,2)', '(1,2,3)', '(1)', '()', '(', '((1,2))', '(1,2))', '[1,2]', '(1 , 2)', '(1,2)3)'];
  test.each([
    ['in two columns', 'lon|lat', '1.5|2.5', numbers.flatMap((number) => [`${number}|2.5`, `1.5|${number}`])],
    [
      'in pairs',
      'lonlat',
      '(-120.5,2.5)',
      [...numbers.flatMap((number) => [`(${number},2)`, `(1,${number})`]), ...pairs],
    ],
  ])('numbers that Java reads differently, %s', (_, header, usual, odd) => {
    const rows = [...Array(2000).fill(usual), ...odd].map((position) => `${position}|a\n`);
    return expectSame('rangequery', fileWith(`${header}|note\n${rows.join('')}`), '-9,-9,9,9');
  });

  test('times as long as the usual ones, that Spark reads differently', () => {
    const random = seededRandom(8);
    const usual = '2015-01-25 10:20:30';
    const mutated = Array.from({ length: 600 }, () => {
      const letters = [...usual];
      letters.splice(random() * letters.length, 1);
      letters.splice(random() * (letters.length + 1), 0, pick(random, [...'0169 -+:.TZ']));
      return letters.join('');
    });
    const odd = [
      '2015-1-5 1:2:3+0100',
      '12015-1-25 10:20:30',
      '+2015-1-25 10:20:30',
      'T10:20:30.123456789',
      '\x7f2015-1-25 10:20:30',
      '\x012015-1-25 10:20:30',
      '2015-01-25 24:00:00',
    ];
    const rows = [...Array(8000).fill(usual), ...mutated, ...odd].map((time, row) => `1.${row % 3}1,2.5,${time}\n`);
    const points = fileWith(`lon,lat,time\n${rows.join('')}`);
    const january = ['--from', '2015-01-01', '--to', '2015-02-01', '--time-step', '1h'];
    return expectSame('hotspotanalysis', points, ...january, '--cell-size', '0.1', '--top', 'all');
  });

  test('odd weights among ordinary rows, between tabs', () => {
    const rows = [...Array(2000).fill('2'), ...numbers].map(
      (weight, row) => `${1 + (row % 7) / 100}\t2.5\t${weight}\n`,
    );
    return expectSame('hotspotanalysis', fileWith(`lon\tlat\tn\n${rows.join('')}`), '--weight', 'n', '--top', 'all');
  });

  test.each([
    ['dd MMM yyyy', '03 Jan 2015', ['2 jun 2015', '02 June 2015', '02 Sept 2015', '02 Jan. 2015', '02 J 2015']],
    ['d MMMM yy', '3 January 15', ['2 Jun 15', '2 JUNE 5', '2 Sept 15', '32 May 15', '2 M 15']],
    [
      'M/d/yyyy h:mm a',
      '1/3/2015 1:30 PM',
      ['0:30 AM', '3:30 p', '4:30 p. m.', '12:00 noon', '12:00 midnight', '13:00 PM', '5:7 a.m.'].map(
        (clock) => `1/2/2015 ${clock}`,
      ),
    ],
    ['yyyyMd hha', '2015113 01PM', ['2015131 1AM', '201521 00AM', '2015229 12am', '20151232 11PM']],
    [
      "yyyy-MM-dd'T'H 'o''clock' s.SSS",
      "2015-01-03T3 o'clock 1.5",
      ["2015-01-02t3 o'clock 1.5", "2015-01-02T4 o'clock 1.1234", '2015-01-02T5 oclock 1.5'],
    ],
  ])('odd times under --time-format %s', (format, usual, odd) => {
    const rows = [...Array(200).fill(usual), ...odd].map((time, row) => `${1 + (row % 3) / 100},2,${time}\n`);
    const points = fileWith(`lon,lat,time\n${rows.join('')}`);
    const hourly = ['--time-step', '1h', '--top', '200'];
    return expectSame('hotspotanalysis', points, '--time', 'time', '--time-format', format, ...hourly);
  });

  test('a day that is settled late', () =>
    expectSame('hotspotanalysis', fileWith(`x,y,date\n${'1.5,1.5,03/04/2015\n'.repeat(30_000)}1.5,1.5,13/04/2015\n`)));

  test.each([
    ['ordinary rows', '1.5,2.5,a\n'],
    ['quoted rows', '"1.5",2.5,a\n'],
    ['rows of two lines', '1.5,2.5,"a\nb"\n'],
  ])('a bad row at the edge of a file is blamed on that file, among %s', async (_, row) => {
    const rows = row.repeat(200);
    const folder = folderWith({
      'a.csv': `lon,lat,note\n${rows}`,
      'b %41.csv': `lon,lat,note\n${rows}1,last,a\n`,
      'c.csv': `lon,lat,note\n${rows}`,
      'd é.csv': `lon,lat,note\n1,first,a\n${rows}`,
    });
    const { stderr } = await run([...server.remote, folderWith(), 'rangequery', folder, '0,0,9,9', '--count']);
    expect(stderr).toMatch(/read 802 rows/);
    expect(stderr).toMatch(`file:${folder}/b %41.csv: "last" cannot be read`);
    expect(stderr).toMatch(`file:${folder}/d é.csv: "first" cannot be read`);
  });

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
