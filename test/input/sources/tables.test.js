// Which files of a folder, a pattern or a zip are read, and the columns that their folders stand for.

import { join } from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { library } from '../../support/built-library.js';
import { zipOf } from '../../support/gis.js';
import { read, seconds } from '../../support/read.js';
import { fileWith, folderWith } from '../../support/run.js';

const rows = (count) => `lon,lat\n${'1,2\n'.repeat(count)}`;

async function counted(path, options) {
  const notes = [];
  const points = await library.rangeQuery(path, [0, 0, 9, 9], { ...options, onNote: (note) => notes.push(note) });
  return { count: points.length, notes };
}

function parquet(count, columns = {}) {
  const columnData = Object.entries({ lon: 1.5, lat: 2.5, ...columns }).map(([name, value]) => ({
    name,
    data: Array(count).fill(value),
  }));
  return Buffer.from(parquetWriteBuffer({ columnData }));
}

test.each([
  ['m-{1..12}.csv', 12],
  ['m-{3..11..4}.csv', 3],
  ['p-{01..12}.csv', 12],
  ['{2019..2021}/*.csv', 3],
  ['data*(2)/*.csv', 5],
])('the pattern %s has %i rows', async (pattern, count) => {
  const months = Array.from({ length: 14 }, (_, month) => [
    `m-${month}.csv`,
    `p-${String(month).padStart(2, '0')}.csv`,
  ]);
  const years = [2018, 2019, 2020, 2021, 2022].map((year) => `${year}/a.csv`);
  const files = Object.fromEntries([...months.flat(), ...years, 'data2/a.csv'].map((name) => [name, rows(1)]));
  const folder = folderWith({ ...files, 'data [new] (2)/a.csv': rows(5) });
  expect(await counted(join(folder, pattern))).toEqual({ count, notes: [] });
});

test('a number of a range that no file has is named', async () => {
  const folder = folderWith({ '2024-1.csv': rows(1), '2024-3.csv': rows(1) });
  expect(await counted(join(folder, '2024-{1..3}.csv'))).toEqual({
    count: 2,
    notes: [`passed over ${join(folder, '2024-2.csv')} (no such file)`],
  });
});

describe.each([
  ['folder', folderWith],
  ['zip', (files) => fileWith(zipOf(files), 'a.zip')],
])('in a %s', (_, pathOf) => {
  test.each([
    ['about.txt', 'These are the crimes of 2024.\nAsk the police, who made them in 2025, for more.\n'],
    ['x.txt', 'two words\n'],
    ['notes.txt', 'Columns\nlon, lat: position\ntype: kind\n'],
    ['codes.csv', 'code,label\na,Theft\nb,Fire\n'],
    ['_2025.csv', rows(7)],
  ])('%s is passed over and named', async (name, content) => {
    expect(await counted(pathOf({ 'a.csv': rows(2), [name]: content }))).toEqual({
      count: 2,
      notes: [expect.stringContaining(name)],
    });
  });

  test('what other programs leave behind is not even named', async () => {
    expect(
      await counted(pathOf({ 'a.csv': rows(2), '~$a.xlsx': '\x05Admin', '.a.csv.crc': 'x', _SUCCESS: '' })),
    ).toEqual({ count: 2, notes: [] });
  });

  test.each([
    ['b.txt', 'u,v,w\n1,2,3\n4,5,6\n'],
    ['b.csv', '<html>Not found</html>'],
  ])('%s, which may be meant as data, stops the run', async (name, content) => {
    await expect(counted(pathOf({ 'a.csv': rows(2), [name]: content }))).rejects.toThrow(name);
  });
});

test.each([
  ['Shift JIS', '955c'],
  ['Big5', 'b35c'],
])('a byte of a name in %s is no slash', async (_, hex) => {
  const zip = zipOf({ 'a.csv': rows(1), 'QQ_b.csv': rows(2) }).toString('latin1');
  const named = Buffer.from(zip.replaceAll('QQ_b', `${Buffer.from(hex, 'hex').toString('latin1')}_b`), 'latin1');
  expect((await counted(fileWith(named))).count).toBe(3);
});

test('a line end after a zip does no harm', async () => {
  expect((await counted(fileWith(Buffer.concat([zipOf({ 'a.csv': rows(3) }), Buffer.from('\r\n')])))).count).toBe(3);
});

test('a file geodatabase is named', async () => {
  const files = { 't.gdb/a1.gdbtable': 'x', 't.gdb/a1.gdbtablx': 'y' };
  for (const path of [folderWith(files), fileWith(zipOf(files))])
    await expect(counted(path)).rejects.toThrow('Esri file geodatabase');
});

test.each([
  ['on disk', folderWith],
  ['in a zip', (files) => fileWith(zipOf(files), 'a.zip')],
])('folders of Parquet files %s stand for columns', async (_, pathOf) => {
  const folder = pathOf({
    'type=theft/a.parquet': parquet(1),
    'type=a%2Fb/a.parquet': parquet(2),
    'type=__HIVE_DEFAULT_PARTITION__/a.parquet': parquet(4),
  });
  const counts = await Promise.all(['type=theft', 'type=a/b', 'type='].map((where) => counted(folder, { where })));
  expect(counts.map(({ count }) => count)).toEqual([1, 2, 4]);
});

test.each([
  ['updated', '2024-03-01T00:00'],
  ['created_at', '2024-05-05T10:00'],
])("beside a column %s, a folder's date gives %s", async (name, time) => {
  const folder = folderWith({ 'date=2024-03-01/a.parquet': parquet(1, { [name]: '2024-05-05 10:00' }) });
  expect((await read(folder)).points).toEqual([[1.5, 2.5, seconds(time)]]);
});

describe('in a Delta table', () => {
  const commit = (...actions) => actions.map((action) => JSON.stringify(action)).join('\n');
  const add = (type, name) => ({ add: { path: `type=${type}/${name}.parquet`, partitionValues: { type } } });
  const schemaString = JSON.stringify({ fields: ['lon', 'lat', 'type', 'ward'].map((name) => ({ name })) });
  const table = () =>
    folderWith({
      'type=theft/old.parquet': parquet(1),
      'type=theft/new.parquet': parquet(2, { ward: 'north' }),
      'type=arson/old.parquet': parquet(4),
      [`_delta_log/${'0'.repeat(20)}.json`]: commit(add('theft', 'old'), add('arson', 'old')),
      [`_delta_log/${'0'.repeat(19)}1.json`]: commit({ remove: add('theft', 'old').add }, add('theft', 'new'), {
        metaData: { schemaString },
      }),
    });

  test.each([
    ['*/*.parquet', {}, 6],
    ['type=theft', {}, 2],
    ['', { where: 'type=arson' }, 4],
    ['', { where: 'ward=north' }, 2],
  ])('%j with %j has %i current rows', async (path, options, count) => {
    expect((await counted(join(table(), path), options)).count).toBe(count);
  });
});
