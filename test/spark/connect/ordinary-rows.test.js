import { expect, test } from 'vitest';
import { areMostlyOrdinary } from '../../../src/spark/formats/text-rows.ts';

const TWO_COLUMNS = { position: { kind: 'two columns', lon: 0, lat: 1 } };
const PAIRS = { position: { kind: 'one column', column: 0 } };
const TIMED = { ...TWO_COLUMNS, time: { column: 2, style: { kind: 'text' } } };

test.each([
  ['1.5|2.5|a', '|', TWO_COLUMNS, true],
  ['(-120.5, 2.5)\t3\ta', '\t', { ...PAIRS, weight: 1 }, true],
  ['1.5,2.5,2015-01-31 10:00:00', ',', TIMED, true],
  ['1.5,2.5,31/01/2015', ',', TIMED, false],
  ['1.5,2.5,"a"', ',', TWO_COLUMNS, false],
  ['1.5,2.5,a', ',', { ...TWO_COLUMNS, filters: [{ column: 2 }] }, false],
])('whether Spark takes rows like %j the quick way', (row, delimiter, columns, expected) => {
  const lines = [...Array(9).fill(row), 'an odd row'].map((line) => Buffer.from(line));
  expect(areMostlyOrdinary(lines, { delimiter, width: 3 }, columns)).toBe(expected);
});
