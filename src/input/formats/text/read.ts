// Drives the scanner over a file, and hands what it declines to the careful reader.

import { RowReader } from '../../columns/row-reader.js';
import { type RawBatch, rawBatch } from '../../rows/batch.js';
import type { Part } from '../format.js';
import { BoundaryInsideRecord } from '../format.js';
import { Batcher } from './batcher.js';
import { blankLinesAt } from './blank-lines.js';
import { openFeed } from './feed.js';
import type { TextLayout } from './layout.js';
import {
  afterLineEnd,
  CR,
  INCOMPLETE,
  LF,
  MAX_RECORD_BYTES,
  overlongRecord,
  recordEnd,
  UNCLOSED,
  unclosedQuote,
} from './records.js';
import { Scanner } from './scanner/scanner.js';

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
          batcher.line += blank.lines;
          yield rawBatch(scanner.values, 0, new Map(), () => batcher.line, batcher.line, blank.end - at);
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
