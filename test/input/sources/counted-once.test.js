import { appendFileSync, renameSync, symlinkSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { gunzipped } from '../../../src/input/sources/gunzip.ts';
import { countAll, refusal } from '../../support/gis.js';
import { open } from '../../support/read.js';
import { fileWith, folderWith, printed } from '../../support/run.js';

const rows = (count) => `lon,lat\n${'1.5,2.5\n'.repeat(count)}`;
const count = (path, cwd) => Number(printed(countAll(path), { cwd }).split('\n')[1]);

describe('tables with a log', () => {
  const commit = (version, ...actions) => ({
    [`_delta_log/${String(version).padStart(20, '0')}.json`]: actions
      .map((action) => JSON.stringify(action))
      .join('\n'),
  });
  const files = { old: rows(1), 'a b/new': rows(2), uncommitted: rows(4) };
  const first = commit(0, { add: { path: 'old' } });

  test('only the current files of a Delta table are read', () => {
    const second = commit(1, { add: { path: 'a%20b/new' } }, { remove: { path: 'old' } });
    expect(count(folderWith({ ...files, ...first, ...second }))).toBe(2);
  });

  test.each([
    ['deletion vectors', commit(0, { add: { path: 'old', deletionVector: {} } })],
    ['does not go back to its start', commit(7, { add: { path: 'old' } })],
    ['a Hudi table', { '.hoodie/hoodie.properties': '' }],
    ['an Iceberg table', { 'metadata/v1.metadata.json': '{}' }],
  ])('refused: %s', (message, log) => {
    expect(refusal(countAll(folderWith({ ...files, ...log })))).toContain(message);
  });
});

test.each([1, 2, 7, 29, 1000])('gzip goes on after padding, in chunks of %i', async (size) => {
  const bytes = Buffer.concat([gzipSync('one'), Buffer.alloc(9), gzipSync('two'), gzipSync('three'), Buffer.alloc(3)]);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  let content = '';
  for await (const chunk of gunzipped(chunks())) content += chunk;
  expect(content).toBe('onetwothree');
});

test('an earlier result is input only where there is nothing else', () => {
  const cwd = folderWith({ 'data/a.csv': rows(3) });
  printed(['data/out', 'rangequery', 'data/a.csv', '0,0,9,9'], { cwd });
  expect(['data', 'data/**/*.csv', 'data/out'].map((path) => count(path, cwd))).toEqual([3, 3, 3]);
});

test.each(['**/*.csv', '**', 'data/**/*.csv', 'data/**'])('%s does not follow a link in a circle', (pattern) => {
  const cwd = folderWith({ 'data/a.csv': rows(1), 'data/sub/b.csv': rows(2) });
  symlinkSync('..', join(cwd, 'data/sub/loop'));
  expect(count(pattern, cwd)).toBe(3);
});

test.each([
  ['trips (2015)/*.csv', 1],
  ['* (2015)/*.csv', 1],
  ['trips [2]/*.csv', 4],
  ['trips 2015/(a|b)*.csv', 2],
])('the pattern %s', (pattern, expected) => {
  const files = { 'trips (2015)/a.csv': rows(1), 'trips 2015/a.csv': rows(2), 'trips [2]/a.csv': rows(4) };
  const cwd = folderWith(files);
  expect([count(pattern, cwd), count(join(cwd, pattern))]).toEqual([expected, expected]);
});

describe('a file that changes after it was opened', () => {
  const countAfter = async (change, encoding) => {
    const path = fileWith(Buffer.from(rows(100), encoding));
    const points = await open(path);
    change(path);
    return (await points.countInRectangles(Float64Array.of(-180, -90, 180, 90))())[0];
  };
  const other = (count) => rows(count).replaceAll('1', '3');
  const replace = (path) => renameSync(fileWith(other(100)), path);
  const rewrite = (path) => {
    writeFileSync(path, other(100));
    utimesSync(path, 1, 1);
  };

  test.each([
    ['shrinks', (path) => truncateSync(path, 408), 'became shorter'],
    ['shrinks as UTF-16', (path) => truncateSync(path, 816), 'became shorter', 'utf16le'],
    ['is replaced', replace, 'changed'],
    ['is rewritten', rewrite, 'changed'],
    ['is rewritten with more', (path) => writeFileSync(path, other(150)), 'changed'],
  ])('is refused if it %s', (_, change, what, encoding) =>
    expect(countAfter(change, encoding)).rejects.toThrow(`${what} while it was read`),
  );

  test('may grow', async () => {
    expect(await countAfter((path) => appendFileSync(path, '1,2\n'))).toBe(101);
  });
});
