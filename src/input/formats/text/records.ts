// The careful reader of delimited text: where a record ends, and what its fields are.

import { isUtf8 } from 'node:buffer';
import { csvParse } from '../../../base/libraries.js';
import { LineError } from '../../rows/batch.js';
import type { Head, Packing } from '../../sources/bytes.js';
import { Pipe } from '../../sources/pipe.js';
import type { Source } from '../../sources/source.js';
import type { PointFile } from '../format.js';

/** How text divides into records and fields. */
export interface Dialect {
  delimiter: string;
  /** The fields of the header, or of a typical row. */
  width: number;
  /** The header's line, by which a repeat further down is known. */
  header?: string;
  /** The byte offset and the line number at which the rows start. */
  dataStart: number;
  firstLine: number;
}

export interface TextLayout {
  packing: Packing;
  dialect: Dialect;
}

export type TextFile = PointFile<TextLayout>;

/** Whether a byte range of the file can be read without what comes before it. */
export function isSeekable(source: Source, packing: Packing): boolean {
  return !(source instanceof Pipe) && !packing.gzip && !packing.encoding;
}

export const LF = 0x0a;
export const CR = 0x0d;
const TAB = 0x09;
const SPACE = 0x20;
export const QUOTE = 0x22;
const BYTE_ORDER_MARK = Buffer.from('\ufeff');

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

/** Where a file's first record starts. */
export function afterByteOrderMark(bytes: Buffer): number {
  const { length } = BYTE_ORDER_MARK;
  return BYTE_ORDER_MARK.equals(bytes.subarray(0, length)) ? length : 0;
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

type Decoder = InstanceType<typeof TextDecoder>;

let windows1252: Decoder | undefined;

/** Text that is not valid UTF-8 is taken as Windows-1252, a record at a time, so that a stray byte does no harm. */
export function decodeText(buffer: Buffer, start = 0, end = buffer.length): string {
  const text = buffer.toString('utf8', start, end);
  if (!text.includes('\ufffd')) return text;
  // That character stands for a fault, or for itself.
  const bytes = buffer.subarray(start, end);
  if (isUtf8(bytes)) return text;
  windows1252 ??= new TextDecoder('windows-1252');
  // Unless they are streaming, some versions of Node take Windows-1252 for Latin-1, without € and curly quotes.
  return windows1252.decode(bytes, { stream: true }) + windows1252.decode();
}

/** A record's fields, unquoted and trimmed. Nothing if its quotes make no sense. */
export function splitRecord(record: string, delimiter: string): string[] | undefined {
  const splitIgnoringQuotes = () => record.split(delimiter).map((field) => field.trim());
  // Setting csv-parse up costs more than splitting a record, so it gets those that need it.
  if (!record.includes('"')) return splitIgnoringQuotes();
  // Trimming lets a quote open after a space, but makes csv-parse refuse `"Joe's" Diner`, so it is tried without too.
  const rows = parseFields(record, delimiter, true) ?? parseFields(record, delimiter, false);
  if (rows?.length === 1) return rows[0];
  return delimiter === '\t' && !/[\r\n]/.test(record) ? splitIgnoringQuotes() : undefined;
}

/** The fields of several records, with csv-parse set up once for all of them if it finds no fault. */
export function splitRecords(records: string[], delimiter: string): (string[] | undefined)[] {
  if (records.some((record) => record.includes('"'))) {
    const together = parseFields(records.join('\n'), delimiter, true);
    if (together?.length === records.length) return together;
  }
  return records.map((record) => splitRecord(record, delimiter));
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
  /** The byte offset, and the line from 1. */
  start: number;
  line: number;
  /** The byte offset and the line of what follows. */
  next: number;
  nextLine: number;
}

/** Up to `most` of the records that lie whole within the start of a file, blank ones aside. */
export function* recordsOf({ bytes, whole }: Head, delimiter: string, most: number): Generator<TextRecord> {
  const delimiterByte = delimiter.charCodeAt(0);
  let start = afterByteOrderMark(bytes);
  let line = 1;
  let count = 0;
  while (start < bytes.length && count < most) {
    const lineEnd = recordEnd(bytes, start, bytes.length, delimiterByte);
    if (lineEnd === UNCLOSED) throw unclosedQuote(line);
    const end = lineEnd === INCOMPLETE ? bytes.length : lineEnd;
    if (end - start > MAX_RECORD_BYTES) throw overlongRecord(bytes, start, start + MAX_RECORD_BYTES, line);
    // A line end in the very last byte may be the first half of a CR LF.
    const mayGoOn = lineEnd === INCOMPLETE || lineEnd === bytes.length - 1;
    if (mayGoOn && !whole) return;

    const next = Math.min(afterLineEnd(bytes, end), bytes.length);
    let nextLine = line + 1;
    if (!isBlank(bytes, start, end, delimiterByte)) {
      const text = decodeText(bytes, start, end);
      const quotedBreaks = text.includes('"') ? countLineEnds(bytes, start, end) : 0;
      if (quotedBreaks > 0 && lineEnd === INCOMPLETE && !splitRecord(text, delimiter)) throw unclosedQuote(line);
      nextLine += quotedBreaks;
      yield { text, start, line, next, nextLine };
      count++;
    }
    start = next;
    line = nextLine;
  }
}

/** The whole lines from `start` on that are blank, as `isBlank` means it: how many, and where they end. */
export function blankLinesAt(
  bytes: Uint8Array,
  start: number,
  limit: number,
  delimiter: number,
): { lines: number; end: number } {
  let lines = 0;
  let end = start;
  for (let at = start; at < limit; at++) {
    const byte = bytes[at];
    if (byte === LF || byte === CR) {
      if (byte === CR && at + 1 < limit && bytes[at + 1] === LF) at++;
      lines++;
      end = at + 1;
    } else if (byte > SPACE && byte !== delimiter) break;
  }
  return { lines, end };
}
