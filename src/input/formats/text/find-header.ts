// The records at the start of a file, and which of them is the header.

import type { InputOptions } from '../../columns/columns.js';
import { namesCoordinates } from '../../columns/names.js';
import { columnsNamed } from '../../columns/sample.js';
import { looksLikeDegrees, parseDegreePair } from '../../columns/values/degrees.js';
import { isMissing, looksNumeric } from '../../columns/values/number.js';
import { parsePoint } from '../../columns/values/point.js';
import { splitRecords, type TextRecord } from './records.js';

/** Enough to tell a time from a column's name. */
const DATE_OR_CLOCK = /^(\d+[-/.]\w+[-/.]\d+|\d+:\d\d)[\w :.+-]*$/;

export interface Row extends TextRecord {
  fields: string[];
}

/** Adds them to the records themselves, which takes a fraction of the time that copies do. */
export function withFields(records: TextRecord[], delimiter: string): Row[] {
  const texts = records.map(({ text }) => text);
  const fields = splitRecords(texts, delimiter);
  return records.map((record, index) => Object.assign(record, { fields: fields[index] ?? [] }));
}

/** Whether a field is a number, a time or a point, and so no column's name. */
export function isValue(field: string): boolean {
  if (!/\d/.test(field)) return false;
  if (looksNumeric(field) || DATE_OR_CLOCK.test(field) || parsePoint(field) !== undefined) return true;
  // Without a sign for degrees, `N1` or `0-14` is more likely a name.
  return field.includes('°') && (looksLikeDegrees(field) || parseDegreePair(field) !== undefined);
}

export function filledFields({ fields }: Row): string[] {
  return fields.filter((field) => !isMissing(field));
}

/** Of equally common widths, the wider. */
export function commonestWidth(rows: Row[]): number {
  const counts = new Map<number, number>();
  for (const { fields } of rows) counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);
  let best = { width: 0, count: 0 };
  for (const [width, count] of counts) {
    if (count > best.count || (count === best.count && width > best.width)) best = { width, count };
  }
  return best.width;
}

/** Notes above a header may hold values too, but not in more rows than this. */
const MOST_VALUE_ROWS_ABOVE = 10;
const LONG_DECIMAL = /\d\.\d{4}/;

export function findHeader(rows: Row[], options: InputOptions): Row | undefined {
  const named = namedHeader(rows, options);
  if (named && !named.fields.some(isValue)) return named;
  const plain = plainHeader(rows);
  if (!named || !plain || filledFields(plain).length < named.fields.length) return named ?? plain;
  // Under a full header, `1,x,y` is a row, unless the rows below it have more values than it has.
  const valueCount = (row: Row) => row.fields.filter(isValue).length;
  const below = rows.slice(rows.indexOf(named) + 1);
  return below.some((row) => valueCount(row) > valueCount(named)) ? named : plain;
}

/** A record that names coordinate columns, or those that the user named. A title that happens to is narrower. */
export function namedHeader(rows: Row[], { lon, lat, point }: InputOptions): Row | undefined {
  const wanted = [lon, lat, point].filter((name): name is string => name !== undefined && !looksNumeric(name));
  let best: Row | undefined;
  let valueRows = 0;
  for (const row of rows) {
    if (holdsValues(row)) {
      valueRows++;
      if (best || valueRows > MOST_VALUE_ROWS_ABOVE) break;
      continue;
    }
    const hasWanted = wanted.length > 0 && wanted.every((name) => columnsNamed(row.fields, name).length > 0);
    const isFuller = !best || filledFields(row).length > filledFields(best).length;
    if (isFuller && (hasWanted || namesCoordinates(row.fields))) best = row;
  }
  return best;
}

/** Whole numbers, such as years, do occur as names, so they do not count. */
function holdsValues({ text, fields }: Row): boolean {
  return LONG_DECIMAL.test(text) || fields.some((field) => !/^\d+$/.test(field) && isValue(field));
}

/** The fullest record of words above the first that has the shape of data. */
function plainHeader(rows: Row[]): Row | undefined {
  const width = commonestWidth(rows);
  const firstData = rows.find(({ fields }) => fields.length >= width && fields.some(isValue));
  const candidates = firstData ? rows.slice(0, rows.indexOf(firstData)) : rows.slice(0, 1);
  // A header has to reach the last field that the data fills.
  const leastWidth = firstData ? firstData.fields.findLastIndex(Boolean) + 1 : 0;
  let best: Row | undefined;
  for (const row of candidates) {
    const filled = filledFields(row).length;
    const isWords = filled >= Math.min(width, 2) && !row.fields.some(isValue) && !/^"?sep=/i.test(row.text);
    if (!isWords || row.fields.length < leastWidth) continue;
    if (!best || filled >= filledFields(best).length) best = row;
  }
  return best;
}
