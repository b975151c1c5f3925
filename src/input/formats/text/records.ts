// The careful reader of delimited text: where a record ends, and what its fields are.

import { isUtf8 } from 'node:buffer';
import { csvParse } from '../../../runtime/libraries.js';
import { LineError } from '../../rows/line-error.js';
import type { Head } from '../../sources/bytes.js';

export const LF = 0x0a;
export const CR = 0x0d;
const TAB = 0x09;
const SPACE = 0x20;
const QUOTE = 0x22;

export const MAX_RECORD_BYTES = 16 << 20;
/** The bytes end before the record does. */
export const INCOMPLETE = -1;
/** A quote runs over a line break and does not close at the end of a field: it would swallow the rows between. */
export const UNCLOSED = -2;

/** Where the record that starts at `start` has its line end. A quote opens only at the start of a field. */
export function recordEnd(bytes: Uint8Array, start: number, limit: number, delimiter: number): number {
  let atFieldStart = true;
  for (let at = start; at < limit; at++) {
    const byte = bytes[at];
    if (byte === LF || byte === CR) return at;
    if (byte === QUOTE && atFieldStart) {
      at = closingQuote(bytes, at + 1, limit, delimiter);
      if (at < 0) return at;
    }
    atFieldStart = byte === delimiter || (atFieldStart && (byte === SPACE || byte === TAB));
  }
  return INCOMPLETE;
}

/**
 * Much tab-separated text is not quoted at all. A quote there that would take in both a line break and a tab is
 * swallowing rows, so it is an ordinary character, and is returned as its own end.
 */
function closingQuote(bytes: Uint8Array, start: number, limit: number, delimiter: number): number {
  let spansLines = false;
  let spansTabs = false;
  for (let at = start; at < limit; at++) {
    const byte = bytes[at];
    spansLines ||= byte === LF || byte === CR;
    spansTabs ||= byte === TAB && delimiter === TAB;
    if (spansLines && spansTabs) return start - 1;
    if (byte !== QUOTE) continue;
    let next = at + 1;
    if (next < limit && bytes[next] === QUOTE) {
      at++;
      continue;
    }
    while (next < limit && bytes[next] === SPACE && delimiter !== SPACE) next++;
    const endsField = next === limit || bytes[next] === delimiter || bytes[next] === LF || bytes[next] === CR;
    return spansLines && !endsField ? UNCLOSED : at;
  }
  return INCOMPLETE;
}

/** Where the next record starts, given where one ends. */
export function afterLineEnd(bytes: Uint8Array, end: number): number {
  return bytes[end] === CR && bytes[end + 1] === LF ? end + 2 : end + 1;
}

export function countLineEnds(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) count++;
  return count;
}

export function unclosedQuote(line: number): LineError {
  return new LineError(
    line,
    'a quote opens in this row and is not closed',
    'Close it, and double any quote inside: "".',
  );
}

/** Why a record that starts at `start` has grown past the limit. */
export function overlongRecord(bytes: Uint8Array, start: number, end: number, line: number): LineError {
  if (countLineEnds(bytes, start, end) > 0) return unclosedQuote(line);
  return new LineError(line, 'this line is longer than 16 MiB', 'Check that the file is text with one row per line.');
}

/** Text that is not valid UTF-8 is taken as Windows-1252, a record at a time, so that a stray byte does no harm. */
export function decodeText(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : new TextDecoder('windows-1252').decode(bytes);
}

/** A record's fields, unquoted and trimmed. Nothing if its quotes make no sense. */
export function splitRecord(record: string, delimiter: string): string[] | undefined {
  const plainly = () => record.split(delimiter).map((field) => field.trim());
  // Setting csv-parse up costs more than splitting a record, so it gets those that need it.
  if (!record.includes('"')) return plainly();
  // Trimming lets a quote open after a space, but makes csv-parse refuse `"Joe's" Diner`, so it is tried without too.
  const rows = parseFields(record, delimiter, true) ?? parseFields(record, delimiter, false);
  if (rows?.length === 1) return rows[0];
  return delimiter === '\t' && !/[\r\n]/.test(record) ? plainly() : undefined;
}

/** The fields of several records, with csv-parse set up once for all of them if it finds no fault. */
export function splitRecords(records: string[], delimiter: string): (string[] | undefined)[] {
  const together = records.some((record) => record.includes('"'))
    ? parseFields(records.join('\n'), delimiter, true)
    : undefined;
  return together?.length === records.length ? together : records.map((record) => splitRecord(record, delimiter));
}

function parseFields(text: string, delimiter: string, trimming: boolean): string[][] | undefined {
  const trim = trimming && delimiter !== ' ' && delimiter !== '\t';
  try {
    const rows: string[][] = csvParse().parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_quotes: true,
      relax_column_count: true,
      trim,
    });
    return rows.map((fields) => fields.map((field) => field.trim()));
  } catch {
    return undefined;
  }
}

/** Whether a record is only spaces, control characters and delimiters, as spreadsheets write an empty row. */
export function isBlank(bytes: Uint8Array, start: number, end: number, delimiter: number): boolean {
  for (let at = start; at < end; at++) {
    if (bytes[at] !== delimiter && bytes[at] > SPACE) return false;
  }
  return true;
}

export interface TextRecord {
  text: string;
  /** From 1. */
  line: number;
  /** The byte offset and the line of what follows. */
  next: number;
  nextLine: number;
}

/** The records that lie whole within the start of a file, blank ones aside. */
export function* recordsOf({ bytes, whole }: Head, delimiter: string): Generator<TextRecord> {
  const code = delimiter.charCodeAt(0);
  let start = bytes.toString('latin1', 0, 3) === '\xef\xbb\xbf' ? 3 : 0;
  for (let line = 1; start < bytes.length; ) {
    let end = recordEnd(bytes, start, bytes.length, code);
    if (end === UNCLOSED) throw unclosedQuote(line);
    if ((end === INCOMPLETE ? bytes.length : end) - start > MAX_RECORD_BYTES) {
      throw overlongRecord(bytes, start, start + MAX_RECORD_BYTES, line);
    }
    if (!whole && (end === INCOMPLETE || end === bytes.length - 1)) return;
    if (end === INCOMPLETE) end = bytes.length;

    const text = decodeText(bytes.subarray(start, end));
    const next = Math.min(afterLineEnd(bytes, end), bytes.length);
    const nextLine = line + 1 + (text.includes('"') ? countLineEnds(bytes, start, end) : 0);
    if (nextLine > line + 1 && end === bytes.length && !splitRecord(text, delimiter)) throw unclosedQuote(line);
    if (!isBlank(bytes, start, end, code)) yield { text, line, next, nextLine };
    start = next;
    line = nextLine;
  }
}
