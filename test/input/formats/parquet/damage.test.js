// @module-tag slow

import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../../resources/synthetic.js';
import { HotspotError } from '../../../../src/base/errors.ts';
import { layerAt } from '../../../support/gis.js';
import { fileWith } from '../../../support/run.js';
import { doubles, pick, randomColumn, rawRows, strings, wkbPoint } from './support.js';
import { parquetFile } from './writer.js';

const ROWS = 60;
const TYPES = {
  lon: { type: 'DOUBLE', makeValue: (random) => random() },
  lat: { type: 'BYTE_ARRAY', converted_type: 'UTF8', makeValue: (random) => Buffer.from(random().toFixed(3)) },
  geometry: { type: 'BYTE_ARRAY', makeValue: (random) => wkbPoint(random(), random()) },
  time: {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MILLIS',
    makeValue: (random) => BigInt(Math.floor(random() * 1e12)),
  },
  weight: { type: 'INT32', converted_type: 'DECIMAL', scale: 2, makeValue: (random) => Math.floor(random() * 999) },
};

function flatFile(random) {
  const columns = Object.entries(TYPES).map(([name, type]) => randomColumn(random, name, type, ROWS));
  return parquetFile(columns, { groupRows: 40 });
}

function nestedFile(random) {
  const schema = [
    { name: 'root', num_children: 2 },
    { name: 'geometry', repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', repetition_type: 'OPTIONAL', type: 'DOUBLE' },
    { name: 'weight', repetition_type: 'OPTIONAL', type: 'INT32' },
  ];
  const columnData = [
    { name: 'geometry', data: Array.from({ length: ROWS }, () => (random() < 0.1 ? null : [random(), random()])) },
    { name: 'weight', data: Array(ROWS).fill(1) },
  ];
  return Buffer.from(parquetWriteBuffer({ schema, columnData }));
}

/** Bytes that make long lists, runs and lengths. */
const LARGE_NUMBERS = [
  [0xff, 0xff, 0xff, 0x0f],
  [0xfe, 0xff, 0xff, 0xff, 0x07],
  [0xf9, 0xff, 0xff, 0xff, 0x0f],
  [0, 0, 0, 0x7f],
];

function mutated(random, bytes) {
  const copy = Buffer.from(bytes);
  for (let left = pick(random, [1, 1, 2, 8]); left > 0; left--) {
    const at = 4 + Math.floor(random() * (copy.length - 13));
    const flipped = copy[at] ^ (1 << (random() * 8));
    copy.set(pick(random, [[flipped], [flipped], [random() * 256], [0], pick(random, LARGE_NUMBERS)]), at);
  }
  return copy;
}

test('a mutated file is read or refused by name, in little memory', async () => {
  const peakBefore = process.resourceUsage().maxRSS;
  const outcomes = { read: 0, refused: 0 };
  for (let seed = 1; seed <= 70; seed++) {
    const random = seededRandom(seed);
    const bytes = seed % 5 === 0 ? nestedFile(random) : flatFile(random);
    const position = seed % 5 < 2 ? { point: 'geometry' } : { lon: 'lon', lat: 'lat' };
    for (let trial = 0; trial < 30; trial++) {
      const outcome = await rawRows(mutated(random, bytes), { ...position, weight: 'weight' }).catch((error) => error);
      if (outcome instanceof Error) {
        expect(outcome, `seed ${seed}`).toBeInstanceOf(HotspotError);
        expect(outcome.message).toContain('points.parquet');
        expect(outcome.message).not.toContain('memory access out of bounds');
      } else {
        expect(outcome.x.length, `seed ${seed}`).toBeLessThanOrEqual(ROWS);
      }
      outcomes[outcome instanceof Error ? 'refused' : 'read']++;
    }
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(300);
  expect((process.resourceUsage().maxRSS - peakBefore) / 1024).toBeLessThan(250);
});

const withFooter = (footer) =>
  Buffer.concat([
    Buffer.from('PAR1'),
    Buffer.from(footer),
    Buffer.from(Uint32Array.of(footer.length).buffer),
    Buffer.from('PAR1'),
  ]);

test('a footer of lists that claim millions of items is refused before any is allocated', async () => {
  const listOfLists = [0xf9, 0xff, 0xff, 0xff, 0x0f];
  const footer = [0x19, ...Array(30).fill(listOfLists).flat()];
  await expect(rawRows(withFooter(footer))).rejects.toThrow('cut off or damaged');
});

test('an index past the dictionary is refused', async () => {
  const values = [1, 2, 3, ...Array(2000).fill(3), ...Array(16).fill(2)];
  const stored = { codec: 'UNCOMPRESSED', dictionaryPages: 1 };
  const bytes = parquetFile([doubles('x', values, stored), doubles('y', values)]);
  const lastRun = bytes.indexOf(Buffer.from([16 << 1, 1]));
  expect((await rawRows(bytes)).x).toEqual(values);
  bytes[lastRun + 1] = 3;
  await expect(rawRows(bytes)).rejects.toThrow('a value that its dictionary lacks');
});

test('an unknown codec is named, and not called damage', async () => {
  const bytes = parquetFile([doubles('x', [1], { codec: 'LZO', compress: (page) => page }), doubles('y', [2])]);
  await expect(rawRows(bytes)).rejects.toThrow(/compressed with LZO.*\n.*Write it again/);
});

test('zones whose row group names another column than the schema are refused before any is decoded', async () => {
  const bytes = parquetFile([strings('wkt', ['POLYGON ((0 0, 1 0, 1 1, 0 0))']), doubles('people', [2])]);
  expect((await layerAt(fileWith(bytes))).features[0].properties).toEqual({ people: 2 });
  bytes.write('purple', bytes.lastIndexOf('people'));
  await expect(layerAt(fileWith(bytes))).rejects.toThrow('a row group does not fit the schema');
});
