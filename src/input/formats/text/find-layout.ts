// Finds how a text file is laid out, from its start: the delimiter, the header and the columns.

import { failure, HotspotError } from '../../../base/errors.js';
import type { InputOptions, Needs } from '../../columns/columns.js';
import { type Findings, findColumns } from '../../columns/find-columns.js';
import { Sample } from '../../columns/sample.js';
import { withFileAndLine } from '../../rows/batch.js';
import type { Head } from '../../sources/bytes.js';
import { commonestWidth, filledFields, findHeader, isValue, namedHeader, type Row, withFields } from './find-header.js';
import { afterByteOrderMark, type Dialect, MAX_RECORD_BYTES, recordsOf, type TextRecord } from './records.js';

/** How much of a file's start is sampled. */
export interface SampleSize {
  bytes: number;
  rows: number;
}

/** Enough for nearly every file, and keeps small runs quick. */
const SMALL_SAMPLE: SampleSize = { bytes: 64 << 10, rows: 60 };
const LARGE_SAMPLE: SampleSize = { bytes: MAX_RECORD_BYTES + (64 << 10), rows: 20_000 };
/** Taken only where the large one is blank. */
const LAST_SAMPLE: SampleSize = { bytes: 64 << 20, rows: LARGE_SAMPLE.rows };

type TextFindings = TextTable & { findings: Findings };

/** The layout of delimited text, wherever its start is fetched from. Nothing, if it has no rows. */
export async function findTextLayout(
  name: string,
  fetchHead: (size: SampleSize) => Promise<Head>,
  options: InputOptions,
  needs: Needs,
): Promise<TextFindings | undefined> {
  const examine = async (head: Head, { rows }: SampleSize) => {
    try {
      const table = findTable(name, head, options, rows);
      if (!table || (table.sample.rows.length === 0 && !head.whole)) return undefined;
      const { dialect, sample } = table;
      return { dialect, sample, findings: await findColumns(sample, options, needs) };
    } catch (error) {
      throw withFileAndLine(error, name);
    }
  };

  const smallHead = await fetchHead(SMALL_SAMPLE);
  try {
    const layout = await examine(smallHead, SMALL_SAMPLE);
    if (layout?.findings.conclusive) return layout;
  } catch (error) {
    // More rows may settle what these could not. If not, the large sample reports it.
    if (!(error instanceof HotspotError)) throw error;
  }
  for (const size of [LARGE_SAMPLE, LAST_SAMPLE]) {
    const head = await fetchHead(size);
    const layout = await examine(head, size);
    if (layout?.sample.rows.length) return layout;
    if (head.whole) return undefined;
  }
  throw failure(`${name} starts with too many blank lines to find its rows`, `Remove them, as with: grep . ${name}`);
}

/** The header is sought among this many records. */
const TOP_RECORDS = 50;
/** So many blank lines above the first row are passed over at once, and not read one by one. */
const LONG_GAP_BYTES = 64 << 10;

interface TextTable {
  dialect: Dialect;
  sample: Sample;
}

function findTable(file: string, head: Head, options: InputOptions, mostRows: number): TextTable | undefined {
  const delimiter = options.delimiter ?? findDelimiter(head, options);
  const all = withFields([...recordsOf(head, delimiter, mostRows)], delimiter);
  if (all.length === 0) return undefined;

  const top = all.slice(0, TOP_RECORDS);
  const header = findHeader(top, options);
  const headerText = header?.text.trim();
  const skipped = header ? all.indexOf(header) + 1 : leadingComments(top);
  const rows = all.slice(skipped).filter((row) => row.text.trim() !== headerText);
  const names = header && withRowNames(header.fields, rows);
  const width = names?.length ?? commonestWidth(rows);
  const fields = rows.map((row) => row.fields);
  return {
    dialect: { delimiter, width, header: headerText, ...startOfData(head, all[skipped - 1], rows[0]) },
    sample: new Sample(file, names, width, fields),
  };
}

function startOfData({ bytes }: Head, lastSkipped?: Row, firstRow?: Row): Pick<Dialect, 'dataStart' | 'firstLine'> {
  const gap = firstRow ? firstRow.start - (lastSkipped?.next ?? 0) : 0;
  if (firstRow && gap > LONG_GAP_BYTES) return { dataStart: firstRow.start, firstLine: firstRow.line };
  if (lastSkipped) return { dataStart: lastSkipped.next, firstLine: lastSkipped.nextLine };
  return { dataStart: afterByteOrderMark(bytes), firstLine: 1 };
}

/** R's `write.table` numbers its rows, and leaves that column out of the header. */
function withRowNames(names: string[], rows: Row[]): string[] {
  const isNumbered = ({ fields, text }: Row) =>
    fields.length === names.length + 1 && /^"\d+"/.test(text) && fields.at(-1) !== '';
  return rows.length > 0 && rows.every(isNumbered) ? ['', ...names] : names;
}

/** Without a header, anything else above the rows might be a damaged row, and is reported as one. */
function leadingComments(rows: Row[]): number {
  const isComment = ({ text, fields }: Row) => /^(#|"?sep=)/i.test(text) && !fields.some(isValue);
  const firstOther = rows.findIndex((row) => !isComment(row));
  return firstOther < 0 ? rows.length : firstOther;
}

// Finds the delimiter, by splitting the start of a file with each and scoring the result.

const DELIMITERS = [',', ';', '\t', '|', ' '];
/** Excel's way to state the delimiter, in a first line such as `sep=;`. */
const DECLARATION = /^\ufeff?"?sep=([\t -~])/i;
const SPACE = 0x20;
const BYTES_SEARCHED = 16 << 10;
const RECORDS_SCORED = 30;
const ROWS_TESTED_FOR_VALUES = 4;

/** What a header that names coordinates adds to a delimiter's score, whose other parts come to about 1. */
const NAMED_HEADER_SCORE = 2;
/** More than the width alone can give, so some fields held values. */
const SOME_VALUES_SCORE = 0.1;
/** A whole line that reads as one value, such as `1.5,2.5`, is more likely two. */
const SINGLE_COLUMN_FACTOR = 0.4;

/** The delimiter under which a header names coordinates, or else under which most fields hold a value. */
function findDelimiter(head: Head, options: InputOptions): string {
  let firstByte = 0;
  while (head.bytes[firstByte] <= SPACE) firstByte++;
  const start = head.bytes.toString('utf8', firstByte, firstByte + BYTES_SEARCHED);
  const declared = DECLARATION.exec(start)?.[1];
  if (declared) return declared;

  // A semicolon is always tried: it may be the one that leaves a lone `(lon,lat)` column whole.
  const candidates = DELIMITERS.filter((delimiter) => delimiter === ';' || start.includes(delimiter));
  let best = { delimiter: ',', score: -1 };
  for (const delimiter of candidates) {
    // Spaces also stand inside fields, so they are the last resort.
    if (delimiter === ' ' && best.score > SOME_VALUES_SCORE) break;
    const score = scoreOf(rowsToScore(head, delimiter), options);
    if (score > best.score) best = { delimiter, score };
    if (best.score > NAMED_HEADER_SCORE + SOME_VALUES_SCORE) break;
  }
  return best.delimiter;
}

function rowsToScore(head: Head, delimiter: string): Row[] {
  const records: TextRecord[] = [];
  try {
    for (const record of recordsOf(head, delimiter, RECORDS_SCORED)) records.push(record);
  } catch {
    // The rows up to a broken quote are enough to judge by. If this delimiter wins, reading the sample reports it.
  }
  return withFields(records, delimiter);
}

function scoreOf(rows: Row[], options: InputOptions): number {
  const width = commonestWidth(rows);
  const headerScore = hasNamedHeader(rows, width, options) ? NAMED_HEADER_SCORE : 0;
  // Small enough only to break a tie.
  const widthScore = Math.min(width, 50) / 1000;
  return headerScore + valueScore(rows, width) + widthScore;
}

function hasNamedHeader(rows: Row[], width: number, options: InputOptions): boolean {
  if (width <= 1) return false;
  const header = namedHeader(rows, options);
  return header !== undefined && header.fields.length > width / 2;
}

/** From 0 to 1: the share of fields that hold a value, times the share of rows that have the usual width. */
function valueScore(rows: Row[], width: number): number {
  const typical = rows.filter((row) => row.fields.length === width);
  const fields = typical.slice(-ROWS_TESTED_FOR_VALUES).flatMap(filledFields);
  if (fields.length === 0) return 0;
  let valueShare = fields.filter(isValue).length / fields.length;
  if (width <= 1) valueShare *= SINGLE_COLUMN_FACTOR;
  return (valueShare * typical.length) / rows.length;
}
