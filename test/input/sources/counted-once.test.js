import { symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readPart, wholeFile } from '../../../src/input/parts.ts';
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

test.each([
  ['plain', Buffer.from(rows(100)), 408],
  ['UTF-16', Buffer.from(rows(100), 'utf16le'), 816],
])('a %s file that shrinks is refused', async (_, bytes, size) => {
  const path = fileWith(bytes);
  const { files } = await open(path);
  truncateSync(path, size);
  const readAll = async () => {
    for await (const _ of readPart(wholeFile(files[0].file)));
  };
  await expect(readAll()).rejects.toThrow('became shorter while it was read');
});
