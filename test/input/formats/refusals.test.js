import { closeSync, openSync, writeSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../resources/synthetic.js';
import { fileWith, hotspot, printed, shell, TRIPS, text } from '../../support/run.js';
import { SPELLINGS } from '../../support/spellings.js';

const ALL = '-180,-90,180,90';
const countAll = (path, ...options) => ['-', 'rangequery', path, ALL, '--count', ...options];
const [PARQUET] = SPELLINGS.Parquet;

describe('refuses by name', () => {
  const random = seededRandom(7);
  const bigGzip = gzipSync(text(TRIPS));

  test.each([
    ['a cut-off gzip file', bigGzip.subarray(0, -2000), 'the gzip file is cut off'],
    ['a damaged gzip file', Buffer.from(bigGzip).fill(7, bigGzip.length - 8), 'the gzip file is damaged'],
    ['a cut-off Parquet file', PARQUET.subarray(0, -100), 'the Parquet file is cut off'],
    ['a binary file', Buffer.from(Array.from({ length: 9999 }, () => random() * 256)), 'is a binary file'],
    ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'is an Excel workbook of the old kind'],
    ['a cut-off zip', 'PK\x03\x04\x14\0\0\0trips.csv', 'the zip archive is cut off'],
    ['a web page', '<!DOCTYPE html><title>404</title>', 'is a web page'],
    ['a collection without features', '{"type":"FeatureCollection"}', 'is JSON, but not GeoJSON'],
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
