// Finds the delimiter and the header in the start of a text file.

import type { InputOptions } from '../../columns/columns.js';
import { namesCoordinates } from '../../columns/names.js';
import { columnsNamed, Sample } from '../../columns/sample.js';
import { isMissing, looksNumeric } from '../../columns/values/number.js';
import { parsePoint } from '../../columns/values/point.js';
import type { Head } from '../../sources/bytes.js';
import type { Dialect } from './layout.js';
import { recordsOf, splitRecords, type TextRecord } from './records.js';

const DELIMITERS = [',', ';', '\t', '|', ' '];
const DELIMITER_RECORDS = 30;
/** The header is sought among this many records. */
const TOP_RECORDS = 50;
/** What a header that names coordinates adds to a delimiter's score, whose other parts come to about 1. */
const NAMED = 2;
/** Enough to tell a time from a column's name. */
const DATE_OR_CLOCK = /^(\d+[-/.]\w+[-/.]\d+|\d+:\d\d)[\w :.+-]*$/;

export interface TextTable {
  dialect: Dialect;
  sample: Sample;
}

interface Row extends TextRecord {
  fields: string[];
}

export function findTable(file: string, head: Head, options: InputOptions, mostRows: number): TextTable | undefined {
  const delimiter = options.delimiter ?? findDelimiter(head, options);
  const all = withFields(firstRecords(head, delimiter, mostRows), delimiter);
  if (all.length === 0) return undefined;

  const top = all.slice(0, TOP_RECORDS);
  const headerIndex = namedHeader(top, options) ?? plainHeader(top);
  const header = headerIndex === undefined ? undefined : all[headerIndex];
  const skipped = header ? all.indexOf(header) + 1 : leadingComments(top);
  const rows = all.slice(skipped).filter((row) => row.text.trim() !== header?.text.trim());
  const names = header && withRowNames(header.fields, rows);
  const width = names?.length ?? commonest(rows.map((row) => row.fields.length));
  const last: Row | undefined = all[skipped - 1];
  const bom = head.bytes[0] === 0xef && head.bytes[1] === 0xbb ? 3 : 0;
  return {
    dialect: {
      delimiter,
      width,
      header: header?.text.trim(),
      dataStart: last?.next ?? bom,
      firstLine: last?.nextLine ?? 1,
    },
    sample: new Sample(
      file,
      names,
      width,
      rows.map((row) => row.fields),
    ),
  };
}

function firstRecords(head: Head, delimiter: string, most: number, records: TextRecord[] = []): TextRecord[] {
  for (const record of recordsOf(head, delimiter)) if (records.push(record) === most) break;
  return records;
}

function withFields(records: TextRecord[], delimiter: string): Row[] {
  const fields = splitRecords(
    records.map(({ text }) => text),
    delimiter,
  );
  return records.map((record, index) => ({ ...record, fields: fields[index] ?? [] }));
}

/** The delimiter under which a header names coordinates, or else under which most fields hold a value. */
function findDelimiter(head: Head, options: InputOptions): string {
  const start = head.bytes.toString('utf8', 0, 16 << 10);
  const declared = /^\ufeff?"?sep=([\t -~])/i.exec(start)?.[1];
  if (declared) return declared;

  let best = { delimiter: ',', score: -1 };
  // A semicolon is always tried: it may be the one that leaves a lone `(lon,lat)` column whole.
  for (const delimiter of DELIMITERS.filter((candidate) => candidate === ';' || start.includes(candidate))) {
    if (best.score > NAMED + 0.1 || (delimiter === ' ' && best.score > 0.1)) break;
    const score = delimiterScore(head, delimiter, options);
    if (score > best.score) best = { delimiter, score };
  }
  return best.delimiter;
}

function delimiterScore(head: Head, delimiter: string, options: InputOptions): number {
  const records: TextRecord[] = [];
  try {
    firstRecords(head, delimiter, DELIMITER_RECORDS, records);
  } catch {
    // The rows up to a broken quote are enough to judge by. If this delimiter wins, reading the sample reports it.
  }
  const rows = withFields(records, delimiter);
  const width = commonest(rows.map((row) => row.fields.length));
  const typical = rows.filter((row) => row.fields.length === width);
  const fields = typical.slice(-4).flatMap((row) => row.fields.filter((field) => !isMissing(field)));
  // A whole line that reads as one value, such as `1.5,2.5`, is more likely two.
  const valueShare = (fields.filter(isValue).length / Math.max(fields.length, 1)) * (width > 1 ? 1 : 0.4);
  const header = width > 1 ? namedHeader(rows, options) : undefined;
  const named = header !== undefined && rows[header].fields.length > width / 2;
  return (named ? NAMED : 0) + (valueShare * typical.length) / Math.max(rows.length, 1) + Math.min(width, 50) / 1000;
}

function isValue(field: string): boolean {
  return /\d/.test(field) && (looksNumeric(field) || DATE_OR_CLOCK.test(field) || parsePoint(field) !== undefined);
}

/** A record that names coordinate columns, or those that the user named. A title that happens to is narrower. */
function namedHeader(rows: Row[], { lon, lat, point }: InputOptions): number | undefined {
  const wanted = [lon, lat, point].filter((name): name is string => name !== undefined && !looksNumeric(name));
  let best: number | undefined;
  let rowsWithValues = 0;
  for (const [index, { fields, text }] of rows.entries()) {
    // Whole numbers, such as years, do occur as names.
    if (/\d\.\d{4}/.test(text) || fields.some((field) => !/^\d+$/.test(field) && isValue(field))) {
      if (best !== undefined || ++rowsWithValues > 10) break;
      continue;
    }
    const hasWanted = wanted.length > 0 && wanted.every((name) => columnsNamed(fields, name).length > 0);
    const isWider = best === undefined || filled(fields) > filled(rows[best].fields);
    if (isWider && (hasWanted || namesCoordinates(fields))) best = index;
  }
  return best;
}

/** The fullest record of words above the first that has the shape of data. */
function plainHeader(rows: Row[]): number | undefined {
  const width = commonest(rows.map((row) => row.fields.length));
  const isData = ({ fields }: Row) => fields.length >= width && fields.some(isValue);
  const dataIndex = rows.findIndex(isData);
  let best: number | undefined;
  for (const [index, { fields, text }] of rows.slice(0, dataIndex < 0 ? 1 : dataIndex).entries()) {
    const isWords = filled(fields) >= Math.min(width, 2) && !fields.some(isValue) && !/^"?sep=/i.test(text);
    const fits = dataIndex < 0 || fields.length > rows[dataIndex].fields.findLastIndex(Boolean);
    if (isWords && fits && (best === undefined || filled(fields) >= filled(rows[best].fields))) best = index;
  }
  return best;
}

/** R's `write.table` numbers its rows, and leaves that column out of the header. */
function withRowNames(names: string[], rows: Row[]): string[] {
  const isNumbered = ({ fields, text }: Row) =>
    fields.length === names.length + 1 && /^"\d+"/.test(text) && fields.at(-1) !== '';
  return rows.length > 0 && rows.every(isNumbered) ? ['', ...names] : names;
}

/** Without a header, anything else above the rows might be a damaged row, and is reported as one. */
function leadingComments(rows: Row[]): number {
  const firstOther = rows.findIndex(({ text, fields }) => !/^(#|"?sep=)/i.test(text) || fields.some(isValue));
  return firstOther < 0 ? rows.length : firstOther;
}

function filled(fields: string[]): number {
  return fields.filter((field) => !isMissing(field)).length;
}

/** Of equally common widths, the wider. */
function commonest(widths: number[]): number {
  const counts = new Map<number, number>();
  for (const width of widths) counts.set(width, (counts.get(width) ?? 0) + 1);
  return [...counts].sort(([a, aCount], [b, bCount]) => bCount - aCount || b - a)[0]?.[0] ?? 0;
}
