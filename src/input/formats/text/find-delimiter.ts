// Finds the delimiter, by splitting the start of a file with each and scoring the result.

import type { InputOptions } from '../../columns/columns.js';
import type { Head } from '../../sources/bytes.js';
import { namedHeader } from './find-header.js';
import { commonestWidth, filledFields, isValue, type Row, withFields } from './head-rows.js';
import { recordsOf, type TextRecord } from './records.js';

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
export function findDelimiter(head: Head, options: InputOptions): string {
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
