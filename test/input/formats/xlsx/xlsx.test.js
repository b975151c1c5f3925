import { expect, test } from 'vitest';
import { isoText } from '../../../../src/input/formats/xlsx/workbook.ts';
import { countAll, refusal, sheetRow as row, workbookParts, zipOf } from '../../../support/gis.js';
import { read, seconds } from '../../../support/read.js';
import { fileWith, hotspot, printed } from '../../../support/run.js';

const workbook = (sheets, settings) => fileWith(zipOf(workbookParts(sheets, settings)), 'a.xlsx');
const HEADER = row(1, 'lon', 'lat', 'date');

test.each([
  ['a date', [43_831, 1], '', '2020-01-01T00:00:00'],
  ['a time that a double cannot hold', [43_831.333_333_333_33, 2], '', '2020-01-01T08:00:00'],
  ['a date before the leap day that never was', [59, 1], '', '1900-02-28T00:00:00'],
  ['a date counted from 1904', [42_369.5, 2], 'date1904="1"', '2020-01-01T12:00:00'],
  ['an ISO date', '<c t="d"><v>2020-01-01T05:06:07</v></c>', '', '2020-01-01T05:06:07'],
])('%s', async (_, cell, properties, iso) => {
  const { points } = await read(workbook({ a: HEADER + row(2, [1.5, 4], 2.5, cell) }, { properties }));
  expect(points).toEqual([[1.5, 2.5, seconds(iso)]]);
});

test('a time of day may be in a column of its own', async () => {
  const sheet = row(1, 'lon', 'lat', 'date', 'time') + row(2, 1, 2, [43_831, 1], [0.75, 3]);
  expect((await read(workbook({ a: sheet }))).points).toEqual([[1, 2, seconds('2020-01-01T18:00:00')]]);
});

test('titles and empty rows are passed over, and messages give the row of the sheet', () => {
  const header = row(4, '<c r="B4" t="s"><v>0</v></c>', '<c r="AB4" t="s"><v>1</v></c>');
  const values = (line, lat) =>
    row(line, `<c r="B${line}"><f>1+1</f><v>2</v></c>`, `<c r="AB${line}" t="str"><v>${lat}</v></c>`);
  const strings = ['<r><t>lo</t></r><r><t>n</t></r><rPh><t>ロン</t></rPh>', '<t>lat_x000D_</t>'];
  const sheet =
    row(1, 'Thefts, 2020') + row(2, 'Updated', [43_831, 1]) + header + values(5, 3) + values(6, 4) + values(9, 'north');
  const path = workbook({ a: sheet }, { strings });
  expect(refusal(countAll(path, '--strict'))).toContain(`${path}:9:`);
  const good = workbook({ a: sheet.replace('north', '5') }, { strings });
  expect(hotspot(countAll(good, '--strict')).stdout).toBe('rangequery\n3\n');
});

test('the one sheet with coordinates is read, and --layer picks among several', () => {
  const [notes, one] = [row(1, 'About', 'these data'), HEADER + row(2, 1, 2)];
  expect(printed(countAll(workbook({ notes, one, empty: '' })))).toBe('rangequery\n1\n');
  const path = workbook({ notes, one, two: one + row(3, 3, 4) });
  expect(refusal(countAll(path))).toContain('has several sheets: "one", "two"');
  expect(printed(countAll(path, '--layer', 'two'))).toBe('rangequery\n2\n');
});

test('a cut-off workbook, and a cut-off sheet, are refused', () => {
  const parts = workbookParts({ a: HEADER + row(2, 1, 2) });
  expect(refusal(countAll(fileWith(zipOf(parts).subarray(0, -40))))).toContain('cut off');
  parts['xl/worksheets/0.xml'] = parts['xl/worksheets/0.xml'].slice(0, -30);
  expect(refusal(countAll(fileWith(zipOf(parts))))).toContain('the workbook is damaged');
});

test('a time of day just before midnight is not rounded into a date', () => {
  expect(isoText(0.999_999, 'clock', false)).toBe('23:59:59');
});
