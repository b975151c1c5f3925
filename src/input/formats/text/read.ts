// Drives the scanner over a file, and hands what it declines to the careful reader.

import { closeSync, readSync } from 'node:fs';
import { clearRow, type Fault, type FieldAt, type RawBatch, type RowFaults, rawBatch } from '../../rows/batch.js';
import { RowReader } from '../../rows/row-reader.js';
import { cannotRead, chunksOf, openFile } from '../../sources/bytes.js';
import { Pipe } from '../../sources/pipe.js';
import type { DiskFile } from '../../sources/source.js';
import { BoundaryInsideRecord, type Part } from '../format.js';
import {
  afterLineEnd,
  blankLinesAt,
  CR,
  countLineEnds,
  decodeText,
  INCOMPLETE,
  isBlank,
  isSeekable,
  LF,
  MAX_RECORD_BYTES,
  overlongRecord,
  recordEnd,
  splitRecord,
  type TextFile,
  type TextLayout,
  UNCLOSED,
  unclosedQuote,
} from './records.js';
import { Scanner } from './scanner.js';

/** Small enough to be scanned while it is still in the processor's cache. */
const CHUNK_BYTES = 1 << 20;
/** The scanner declines blank lines one by one. After this many in a row, more are likely. */
const MANY_BLANK_LINES = 16;

/** Reads the rows from byte `from` to byte `to`, which is infinite for the rest of the file. */
export async function* readText(
  { file, from, to }: Part<TextLayout>,
  chunkBytes = CHUNK_BYTES,
): AsyncGenerator<RawBatch> {
  const rowReader = await RowReader.create(file.columns);
  const feed = openFeed(file, from, to);
  const scanner = Scanner.take(file.layout.dialect, file.columns, rowReader.filterTests);
  const batcher = new Batcher(file, scanner, rowReader);
  const { bytes, textStart, textLimit } = scanner;
  const delimiter = file.layout.dialect.delimiter.charCodeAt(0);
  let filled = textStart;
  let endedInCr = false;
  try {
    for (;;) {
      // Reading as much again as is waiting keeps a long record from being searched over and over.
      const wanted = Math.min(Math.max(chunkBytes, filled - textStart), textLimit - filled);
      const read = await feed.read(bytes, filled, wanted);
      if (read === 0) break;
      filled += read;

      // A CR LF may be split between two chunks.
      let at: number = endedInCr && bytes[textStart] === LF ? textStart + 1 : textStart;
      while (at < filled) {
        const blank = blankLinesAt(bytes, at, filled, delimiter);
        if (blank.lines > 0) {
          yield batcher.blank(blank.lines, blank.end - at);
          at = blank.end;
        }
        const rows = blank.lines < MANY_BLANK_LINES ? scanner.scan(at, filled) : 0;
        if (rows > 0) {
          if (scanner.rowStart(1) - at > MAX_RECORD_BYTES) {
            throw overlongRecord(bytes, at, at + MAX_RECORD_BYTES, batcher.line);
          }
          yield batcher.scanned(rows);
          at = scanner.rowStart(rows);
        }
        // The scanner stopped here, so the careful reader takes one record.
        const end = recordEnd(bytes, at, filled, delimiter);
        if (end === UNCLOSED) throw unclosedQuote(batcher.line);
        if ((end === INCOMPLETE ? filled : end) - at > MAX_RECORD_BYTES) {
          throw overlongRecord(bytes, at, at + MAX_RECORD_BYTES, batcher.line);
        }
        if (end === INCOMPLETE) break;
        yield batcher.single(at, end, false);
        at = Math.min(afterLineEnd(bytes, end), filled);
      }
      endedInCr = at === filled && bytes[at - 1] === CR;
      // The unfinished record moves to the front, for the next chunk to complete.
      bytes.copyWithin(textStart, at, filled);
      filled -= at - textStart;
    }
    if (filled > textStart) {
      if (Number.isFinite(to)) throw new BoundaryInsideRecord();
      yield batcher.single(textStart, filled, true);
    }
  } finally {
    scanner.release();
    await feed.close();
  }
}

/** Delivers a file's rows as bytes, straight into the reader's memory. */
interface Feed {
  /** Fills `into` from `at` with `length` bytes, or fewer at the end, and returns how many. */
  read(into: Buffer, at: number, length: number): number | Promise<number>;
  close(): unknown;
}

function openFeed({ source, layout }: TextFile, from: number, to: number): Feed {
  if (!(source instanceof Pipe) && isSeekable(source, layout.packing)) return rangeFeed(source, from, to);
  return streamFeed(chunksOf(source, layout.packing), from);
}

function rangeFeed(file: DiskFile, from: number, to: number): Feed {
  const fd = openFile(file.name);
  let position = from;
  return {
    read(into, at, length) {
      if (position >= to) return 0;
      let count: number;
      try {
        count = readSync(fd, into, at, Math.min(length, to - position), position);
      } catch (error) {
        throw cannotRead(file.name, error);
      }
      position += count;
      return count;
    },
    close: () => closeSync(fd),
  };
}

function streamFeed(chunks: AsyncGenerator<Buffer>, from: number): Feed {
  let chunk: Buffer = Buffer.alloc(0);
  // Counts from the start of `chunk`, and lies beyond it while the bytes before `from` are being skipped.
  let offset = from;
  return {
    async read(into, at, length) {
      let count = 0;
      while (count < length) {
        if (offset < chunk.length) {
          const copied = chunk.copy(into, at + count, offset, Math.min(chunk.length, offset + length - count));
          offset += copied;
          count += copied;
          continue;
        }
        const next = await chunks.next();
        if (next.done) break;
        offset -= chunk.length;
        chunk = next.value;
      }
      return count;
    },
    close: () => chunks.return(undefined),
  };
}

const NO_FAULTS: RawBatch['faults'] = new Map();
const NO_ROW: Fault = { kind: 'no row', reason: 'blank' };

/** Makes batches of what lies in the scanner's memory, and counts the lines. */
class Batcher {
  line = 0;
  readonly #delimiter: number;

  constructor(
    private readonly file: TextFile,
    private readonly scanner: Scanner,
    private readonly rowReader: RowReader,
  ) {
    this.#delimiter = file.layout.dialect.delimiter.charCodeAt(0);
  }

  blank(lines: number, bytes: number): RawBatch {
    this.line += lines;
    return rawBatch(this.scanner.values, 0, NO_FAULTS, this.#originOf(0, 0), this.line, bytes);
  }

  /** The rows of the last scan, with what it declined filled in by the careful reader. */
  scanned(count: number): RawBatch {
    const { scanner, line } = this;
    const faults = scanner.declined.length > 0 ? this.#completeRows() : NO_FAULTS;
    const start = scanner.rowStart(0);
    const lineOf = (row: number) =>
      line + countLineEnds(scanner.bytes, start, scanner.rowStart(scanner.scannedRow(row)));
    const fieldsOf = (row: number) => {
      const scanned = scanner.scannedRow(row);
      return scanner.isRegular(scanned) ? scanner.fieldsOf(scanned) : this.#fieldsIn(...scanner.recordOf(scanned));
    };
    this.line += count + scanner.quotedBreaks;
    const bytes = scanner.rowStart(count) - start;
    return rawBatch(scanner.values, scanner.kept, faults, { lineOf, fieldsOf }, this.line, bytes, count - scanner.kept);
  }

  /** One record, read by the careful reader alone. */
  single(start: number, end: number, lacksLineEnd: boolean): RawBatch {
    const { scanner, line } = this;
    const breaks = countLineEnds(scanner.bytes, start, end);
    if (lacksLineEnd && breaks > 0 && !splitRecord(this.#text(start, end), this.file.layout.dialect.delimiter)) {
      throw unclosedQuote(line);
    }
    const found = this.#readRecord(start, end, 0, lacksLineEnd);
    const faults = new Map<number, RowFaults>();
    if (found) faults.set(0, found);
    const origin = this.#originOf(start, end);
    this.line += breaks + 1;
    return rawBatch(scanner.values, 1, faults, origin, this.line, end - start);
  }

  /** Of a batch that is one record, on the current line. */
  #originOf(start: number, end: number): Pick<RawBatch, 'lineOf' | 'fieldsOf'> {
    const { line } = this;
    return { lineOf: () => line, fieldsOf: () => this.#fieldsIn(start, end) };
  }

  #fieldsIn(start: number, end: number): FieldAt {
    const fields = splitRecord(this.#text(start, end), this.file.layout.dialect.delimiter);
    return (column) => fields?.[column];
  }

  #completeRows(): Map<number, RowFaults> {
    const faults = new Map<number, RowFaults>();
    for (const row of this.scanner.declined) {
      const found = this.#completeRow(row);
      if (found) faults.set(row, found);
    }
    return faults;
  }

  /** Where the scanner found the fields but not their meaning, the record need not be split again. */
  #completeRow(row: number): RowFaults | undefined {
    const { scanner } = this;
    const scanned = scanner.scannedRow(row);
    const [start, end] = scanner.recordOf(scanned);
    if (!scanner.isRegular(scanned)) return this.#readRecord(start, end, row, false);
    const fieldAt = (column: number) => scanner.field(row, column);
    return this.#unlessNoRow(this.rowReader.complete(fieldAt, scanner.values, row), start, end);
  }

  #readRecord(start: number, end: number, row: number, lacksLineEnd: boolean): RowFaults | undefined {
    const { delimiter, width } = this.file.layout.dialect;
    const fields = splitRecord(this.#text(start, end), delimiter);
    const unreadable = (reason: string): RowFaults => ({ position: { kind: 'unreadable', reason } });
    let faults: RowFaults | undefined;
    clearRow(this.scanner.values, row);
    if (lacksLineEnd && (!fields || fields.length < width)) faults = unreadable('the last line is cut off');
    else if (!fields) faults = unreadable('a quote stands in the middle of a quoted field');
    else if (fields.slice(width).some(Boolean)) faults = unreadable(`it has ${fields.length} fields, not ${width}`);
    else faults = this.rowReader.complete((column) => fields[column], this.scanner.values, row);
    return this.#unlessNoRow(faults, start, end);
  }

  /** The faults as they are, unless the record is blank or a header, and so no row at all. */
  #unlessNoRow(faults: RowFaults | undefined, start: number, end: number): RowFaults | undefined {
    if (!faults?.position) return faults;
    // Files that were joined with `cat` repeat their header.
    const isHeader =
      faults.position.kind !== 'missing' && this.#text(start, end).trim() === this.file.layout.dialect.header;
    return isHeader || isBlank(this.scanner.bytes, start, end, this.#delimiter) ? { position: NO_ROW } : faults;
  }

  #text(start: number, end: number): string {
    return decodeText(this.scanner.bytes, start, end);
  }
}
