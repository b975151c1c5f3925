// Drives the scanner over a file, and hands what it declines to the careful reader.

import { RowReader } from '../../columns/row-reader.js';
import { clearRow, type Fault, type RawBatch, type RowFaults, rawBatch } from '../../rows/batch.js';
import type { Part } from '../format.js';
import { BoundaryInsideRecord } from '../format.js';
import { openFeed } from './feed.js';
import type { TextFile, TextLayout } from './layout.js';
import {
  afterLineEnd,
  CR,
  countLineEnds,
  decodeText,
  INCOMPLETE,
  isBlank,
  LF,
  MAX_RECORD_BYTES,
  overlongRecord,
  recordEnd,
  splitRecord,
  UNCLOSED,
  unclosedQuote,
} from './records.js';
import { Scanner } from './scanner/scanner.js';

/** Small enough to be scanned while it is still in the processor's cache. */
const PIECE_BYTES = 1 << 20;
const NO_FAULTS: RawBatch['faults'] = new Map();
const NO_ROW: Fault = { kind: 'no row', reason: 'blank' };

/** Reads the rows from byte `from` to byte `to`, which is infinite for the rest of the file. */
export async function* readText(
  { file, from, to }: Part<TextLayout>,
  pieceBytes = PIECE_BYTES,
): AsyncGenerator<RawBatch> {
  const rowReader = await RowReader.create(file.columns);
  const feed = openFeed(file, from, to);
  const scanner = Scanner.take(file.layout.dialect, file.columns);
  const batches = new Batcher(file, scanner, rowReader);
  const { bytes, textStart, textLimit } = scanner;
  const delimiter = file.layout.dialect.delimiter.charCodeAt(0);
  let filled = textStart;
  let endedInCr = false;
  try {
    for (;;) {
      // Reading as much again as is waiting keeps a long record from being searched over and over.
      const wanted = Math.min(Math.max(pieceBytes, filled - textStart), textLimit - filled);
      const read = await feed.read(bytes, filled, wanted);
      if (read === 0) break;
      filled += read;

      let at: number = endedInCr && bytes[textStart] === LF ? textStart + 1 : textStart;
      while (at < filled) {
        const rows = scanner.scan(at, filled);
        if (rows > 0) {
          if (scanner.rowStart(1) - at > MAX_RECORD_BYTES)
            throw overlongRecord(bytes, at, at + MAX_RECORD_BYTES, batches.line);
          yield batches.scanned(rows);
          at = scanner.rowStart(rows);
        }
        const end = recordEnd(bytes, at, filled, delimiter);
        if (end === UNCLOSED) throw unclosedQuote(batches.line);
        if ((end === INCOMPLETE ? filled : end) - at > MAX_RECORD_BYTES) {
          throw overlongRecord(bytes, at, at + MAX_RECORD_BYTES, batches.line);
        }
        if (end === INCOMPLETE) break;
        yield batches.single(at, end, false);
        at = afterLineEnd(bytes, end);
      }
      endedInCr = at === filled && bytes[at - 1] === CR;
      bytes.copyWithin(textStart, at, filled);
      filled -= at - textStart;
    }
    if (filled > textStart) {
      if (Number.isFinite(to)) throw new BoundaryInsideRecord();
      yield batches.single(textStart, filled, true);
    }
  } finally {
    scanner.release();
    await feed.close();
  }
}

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

  scanned(count: number): RawBatch {
    const { scanner, line } = this;
    const faults = scanner.declined.length > 0 ? this.#completeRows() : NO_FAULTS;
    const start = scanner.rowStart(0);
    const lineOf = (row: number) => line + countLineEnds(scanner.bytes, start, scanner.rowStart(row));
    this.line += count + scanner.quotedBreaks;
    return rawBatch(scanner.values, count, faults, lineOf, this.line, scanner.rowStart(count) - start);
  }

  single(start: number, end: number, lacksLineEnd: boolean): RawBatch {
    const { scanner, line } = this;
    const breaks = countLineEnds(scanner.bytes, start, end);
    if (lacksLineEnd && breaks > 0 && !splitRecord(this.#text(start, end), this.file.layout.dialect.delimiter)) {
      throw unclosedQuote(line);
    }
    const found = this.#readRecord(start, end, 0, lacksLineEnd);
    const faults = new Map(found && [[0, found]]);
    this.line += breaks + 1;
    return rawBatch(scanner.values, 1, faults, () => line, this.line, end - start);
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
    const start = scanner.rowStart(row);
    let end = scanner.rowStart(row + 1) - 1;
    if (end > start && scanner.bytes[end - 1] === CR) end--;
    if (!scanner.isRegular(row)) return this.#readRecord(start, end, row, false);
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

  #unlessNoRow(faults: RowFaults | undefined, start: number, end: number): RowFaults | undefined {
    if (!faults?.position) return faults;
    // Files that were joined with `cat` repeat their header.
    const isHeader =
      faults.position.kind === 'unreadable' && this.#text(start, end).trim() === this.file.layout.dialect.header;
    return isHeader || isBlank(this.scanner.bytes, start, end, this.#delimiter) ? { position: NO_ROW } : faults;
  }

  #text(start: number, end: number): string {
    return decodeText(this.scanner.bytes.subarray(start, end));
  }
}
