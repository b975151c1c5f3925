// The records at the start of a file, split into fields, and the measures by which their layout is judged.

import { looksLikeDegrees, parseDegreePair } from '../../columns/values/degrees.js';
import { isMissing, looksNumeric } from '../../columns/values/number.js';
import { parsePoint } from '../../columns/values/point.js';
import { splitRecords, type TextRecord } from './records.js';

/** Enough to tell a time from a column's name. */
const DATE_OR_CLOCK = /^(\d+[-/.]\w+[-/.]\d+|\d+:\d\d)[\w :.+-]*$/;

export interface Row extends TextRecord {
  fields: string[];
}

export function withFields(records: TextRecord[], delimiter: string): Row[] {
  const texts = records.map(({ text }) => text);
  const fields = splitRecords(texts, delimiter);
  return records.map((record, index) => ({ ...record, fields: fields[index] ?? [] }));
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
