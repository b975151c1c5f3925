import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { countAll, refusal, sheetRow, workbookParts, zipOf } from '../../support/gis.js';
import { fileWith, folderWith, printed, text } from '../../support/run.js';
import { SPELLINGS } from '../../support/spellings.js';

const rows = (count, header = 'lon,lat') => `${header}\n${'1.5,2.5\n'.repeat(count)}`;
const zipped = (files, stated) => fileWith(zipOf(files, stated), 'a.zip');
const count = (...args) => Number(printed(countAll(...args)).split('\n')[1]);

test('members with the same columns are read together, without what only describes them', () => {
  const described = { 'README.txt': 'Hello', '__MACOSX/._a.csv': '\0\0', 'data_dictionary.csv': 'a,b', 'a.pdf': '%' };
  expect(count(zipped({ '2019/a.csv': rows(2), '2020/a.csv': rows(3), ...described }))).toBe(5);
  expect(count(zipped({ 'a.parquet': SPELLINGS.Parquet[0], 'b.parquet': SPELLINGS.Parquet[0] }))).toBe(600);
});

test('members that differ are listed, and --layer picks by path, name or folder', () => {
  const path = zipped({ 'd/thefts.csv': rows(2), 'd/fires.csv': rows(3), 'e/stops.csv': rows(7, 'x,y') });
  expect(refusal(countAll(path))).toContain('"d/fires.csv", "d/thefts.csv", "e/stops.csv"');
  expect(['d/fires.csv', 'stops', 'd'].map((layer) => count(path, '--layer', layer))).toEqual([3, 7, 5]);
  expect(refusal(countAll(path, '--layer', 'stop'))).toContain('--layer "stop" is not one of its members');
});

test('a member that cannot be read is never passed over', () => {
  expect(refusal(countAll(zipped({ 'a.csv': rows(2), 'b.csv': '\0\x01\x02' })))).toContain('a.zip/b.csv is a binary');
});

test('--layer names a sheet of a member', () => {
  const sheet = sheetRow(1, 'lon', 'lat') + sheetRow(2, 1, 2);
  const book = zipOf(workbookParts({ one: sheet, two: sheet + sheetRow(3, 1, 2) }));
  expect(count(zipped({ 'a.csv': rows(9), 'b.xlsx': book }), '--layer', 'b.xlsx/two')).toBe(2);
});

test('one archive may give the points and the zones', () => {
  const path = zipped({ 'points.csv': rows(2), 'zones.csv': 'name,wkt\na,"POLYGON ((0 0, 0 9, 9 9, 0 0))"\n' });
  expect(printed(['-', 'hotzoneanalysis', path, path])).toBe('a,2\n');
});

test('a bad line among zipped rectangles is reported', () => {
  const zones = zipped({ 'a.csv': '0,0,9,9\n', 'b.csv': '0,0,9\n0,0,8,8\n' });
  expect(refusal(['-', 'hotzoneanalysis', fileWith(rows(1)), zones])).toContain('a.zip/b.csv:1:');
});

test('a message names the member and the line', () => {
  const path = zipped({ 'dir/b.csv': `${rows(2)}1.5,north\n` });
  expect(refusal(countAll(path, '--strict'))).toContain(`${path}/dir/b.csv:4:`);
});

test('a large member is streamed for each task, with no temporary file', () => {
  const [output, path] = [folderWith(), zipped({ 'a.csv': rows(4e6) })];
  printed([output, 'rangequery', path, '0,0,1,1', 'rangequery', path, '0,0,9,9', '--count'], {
    env: { TMPDIR: '/no/such/folder' },
  });
  expect(readdirSync(output).map((task) => text(output, task, 'part-00000.csv'))).toContain('rangequery\n4000000\n');
});

test('no member is written where its name says', () => {
  const folder = folderWith({ 'work/keep': '' });
  const [parquet] = SPELLINGS.Parquet;
  const path = zipped({ '../up.parquet': parquet, [join(folder, 'absolute.parquet')]: parquet });
  const cwd = join(folder, 'work');
  expect(printed(countAll(path), { cwd, env: { TMPDIR: cwd } })).toBe('rangequery\n600\n');
  expect(readdirSync(folder, { recursive: true })).toEqual(['work', 'work/keep']);
});

const ONE = { 'a.csv': rows(200) };
const altered = Buffer.from(zipOf(ONE, { method: 0 }).toString('latin1').replace('1.5', '7.5'), 'latin1');

test.each([
  ['cut off', zipOf(ONE).subarray(0, -30), 'the zip archive is cut off'],
  ['encrypted', zipOf(ONE, { flags: 1 }), 'a.csv is encrypted'],
  ['packed with LZMA', zipOf(ONE, { method: 14 }), 'other than deflate'],
  ['far larger unpacked', zipOf(ONE, { size: 2 ** 31 }), 'unpacks to 2.0 GiB, past the limit'],
  ['larger than it says', zipOf(ONE, { size: 100 }), 'unpacks past the size that it states'],
  ['altered', altered, 'a.csv fails its checksum'],
  ['empty', zipOf({}), 'holds no data file'],
])('an archive that is %s is refused', (_, bytes, message) => {
  expect(refusal(countAll(fileWith(bytes, 'a.zip')))).toContain(message);
});
