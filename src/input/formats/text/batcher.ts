import type { RowReader } from '../../columns/row-reader.js';
import { clearRow, type Fault, type RawBatch, type RowFaults, rawBatch } from '../../rows/batch.js';
import type { TextFile } from './layout.js';
import { CR, countLineEnds, decodeText, isBlank, splitRecord, unclosedQuote } from './records.js';
import type { Scanner } from './scanner/scanner.js';

const NO_FAULTS: RawBatch['faults'] = new Map();
const NO_ROW: Fault = { kind: 'no row', reason: 'blank' };

/** Makes batches of what lies in the scanner's memory, and counts the lines. */
export class Batcher {
  line = 0;
  readonly #delimiter: number;

  constructor(
    private readonly file: TextFile,
    private readonly scanner: Scanner,
    private readonly rowReader: RowReader,
  ) {
    this.#delimiter = file.layout.dialect.delimiter.charCodeAt(0);
  }

  /** The rows of the last scan, with what it declined filled in by the careful reader. */
  scanned(count: number): RawBatch {
    const { scanner, line } = this;
    const faults = scanner.declined.length > 0 ? this.#completeRows() : NO_FAULTS;
    const start = scanner.rowStart(0);
    const lineOf = (row: number) =>
      line + countLineEnds(scanner.bytes, start, scanner.rowStart(scanner.scannedRow(row)));
    this.line += count + scanner.quotedBreaks;
    const bytes = scanner.rowStart(count) - start;
    return rawBatch(scanner.values, scanner.kept, faults, lineOf, this.line, bytes, count - scanner.kept);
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
    const scanned = scanner.scannedRow(row);
    const start = scanner.rowStart(scanned);
    let end = scanner.rowStart(scanned + 1) - 1;
    if (end > start && scanner.bytes[end - 1] === CR) end--;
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
    return decodeText(this.scanner.bytes.subarray(start, end));
  }
}
