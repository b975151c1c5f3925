// Finds rows and fields, 64 bytes at a time, with one bit per byte as simdjson does.

import { byteAt, CR, LF, QUOTE, SPACE } from './bytes';
import { CURSORS, DELIMITER_TOTALS, FIELD_ENDS, MAX_ROWS, ROW_ENDS } from './memory';

/** The line breaks inside quotes, in the rows that `findRows` found last. */
export let quotedBreaks: u32 = 0;
let scanStart: usize = 0;

function positionsOf(byte: v128, a: v128, b: v128, c: v128, d: v128): u64 {
  const low = i8x16.bitmask(i8x16.eq(a, byte)) | (i8x16.bitmask(i8x16.eq(b, byte)) << 16);
  const high = i8x16.bitmask(i8x16.eq(c, byte)) | (i8x16.bitmask(i8x16.eq(d, byte)) << 16);
  return u64(u32(low)) | (u64(u32(high)) << 32);
}

function either(block: v128, one: v128, other: v128): v128 {
  return v128.or(i8x16.eq(block, one), i8x16.eq(block, other));
}

/** Sets the bits from each opening quote up to its closing one. */
function prefixXor(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

function belowLowest(bits: u64): u64 {
  return (bits - 1) & ~bits;
}

/** Writes one entry even where no row ends: that is cheaper than a branch that cannot be predicted. */
function noteRows(entry: usize, block: usize, ends: u64, delimiters: u64, total: u32): usize {
  do {
    store<u32>(entry, u32(block) + u32(ctz(ends)), ROW_ENDS + 4);
    store<u32>(entry, total + u32(popcnt(delimiters & belowLowest(ends))), DELIMITER_TOTALS + 4);
    entry += usize(ends !== 0) << 2;
    ends &= ends - 1;
  } while (ends !== 0);
  return entry;
}

/**
 * Finds the whole rows from `from`, which starts a row, to `to`, after which zeros follow. Stops early at a quote
 * that does not stand at the edge of a field. Returns how many rows it found.
 */
export function findRows(from: usize, to: usize, delimiter: u32): u32 {
  const separator = i8x16.splat(i8(delimiter));
  const lineFeed = i8x16.splat(i8(LF));
  const carriageReturn = i8x16.splat(i8(CR));
  const quote = i8x16.splat(i8(QUOTE));
  let block = from;
  let fieldEnds = FIELD_ENDS;
  let entry: usize = 0;
  let total: u32 = 0;
  scanStart = from;
  quotedBreaks = 0;
  store<u32>(ROW_ENDS, u32(from) - 1);

  // Plain text: only delimiters and line feeds matter.
  for (; block < to && entry < MAX_ROWS * 4; block += 64, fieldEnds += 8) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    const front = v128.or(
      inline.always(either(a, quote, carriageReturn)),
      inline.always(either(b, quote, carriageReturn)),
    );
    const back = v128.or(
      inline.always(either(c, quote, carriageReturn)),
      inline.always(either(d, quote, carriageReturn)),
    );
    if (v128.any_true(v128.or(front, back))) break;
    const delimiters = inline.always(positionsOf(separator, a, b, c, d));
    const ends = inline.always(positionsOf(lineFeed, a, b, c, d));
    store<u64>(fieldEnds, delimiters | ends);
    entry = inline.always(noteRows(entry, block, ends, delimiters, total));
    total += u32(popcnt(delimiters));
  }

  // From the first quote or carriage return on, all four matter.
  let inQuotes: u64 = 0;
  let afterEdge = u64(block === from || byteAt(block - 1) === delimiter || byteAt(block - 1) === LF);
  let afterClosing: u64 = 0;
  let breaks: u32 = 0;
  for (; block < to && entry < MAX_ROWS * 4; block += 64, fieldEnds += 8) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    const separators = inline.always(positionsOf(separator, a, b, c, d));
    const feeds = inline.always(positionsOf(lineFeed, a, b, c, d));
    const returns = inline.always(positionsOf(carriageReturn, a, b, c, d));
    const quotes = inline.always(positionsOf(quote, a, b, c, d));
    const lineEnds = feeds | (returns & ~((feeds >> 1) | (u64(byteAt(block + 64) === LF) << 63)));
    const inside = inline.always(prefixXor(quotes)) ^ inQuotes;

    // A quote opens only after an edge and closes only before one. Quotes count as edges, which lets "" pass.
    const edges = separators | feeds | returns | quotes;
    const closing = quotes & ~inside;
    const stray = (quotes & inside & ~((edges << 1) | afterEdge)) | (((closing << 1) | afterClosing) & ~edges);
    const ends = lineEnds & ~inside & belowLowest(stray);
    const delimiters = separators & ~inside;

    store<u64>(fieldEnds, (separators | feeds | returns) & ~inside);
    entry = inline.always(noteRows(entry, block, ends, delimiters, total));
    total += u32(popcnt(delimiters));
    const inner = lineEnds & inside;
    if ((inner | breaks) !== 0) {
      // Breaks count once their row has ended.
      if (ends !== 0) {
        quotedBreaks += breaks + u32(popcnt(inner << clz(ends)));
        breaks = u32(popcnt(inner >> (63 - clz(ends))));
      } else breaks += u32(popcnt(inner));
    }
    if (stray !== 0) break;
    inQuotes = u64(i64(inside) >> 63);
    afterEdge = edges >> 63;
    afterClosing = closing >> 63;
  }
  return u32(entry >> 2);
}

function endsInEmptyFields(lineEnd: usize, count: u32, delimiter: u32): bool {
  let at = lineEnd - 1;
  if (byteAt(at) === CR) at--;
  for (; count > 0; count--, at--) if (byteAt(at) !== delimiter) return false;
  return true;
}

/** Declines the rows that have fewer than `fewest` fields, or a value beyond field `most`. */
export function checkWidths(rows: usize, fewest: u32, most: u32, delimiter: u32): void {
  for (let entry: usize = 0; entry < rows * 4; entry += 4) {
    const fields = load<u32>(entry, DELIMITER_TOTALS + 4) - load<u32>(entry, DELIMITER_TOTALS) + 1;
    let cursor = load<u32>(entry, ROW_ENDS) + 1;
    if (fields - fewest > most - fewest) {
      const padded = fields > most && endsInEmptyFields(load<u32>(entry, ROW_ENDS + 4), fields - most, delimiter);
      if (!padded) cursor = 0;
    }
    store<u32>(entry, cursor, CURSORS);
  }
}

/** The field ends among the next 57 to 64 bytes. Offsets count from the start of the scan. */
function endsFrom(offset: usize): u64 {
  return load<u64>(offset >> 3, FIELD_ENDS) >> u64(offset & 7);
}

function nextEnd(offset: usize): usize {
  let ends = endsFrom(offset);
  while (ends === 0) {
    offset += 56;
    ends = endsFrom(offset);
  }
  return offset + usize(ctz(ends));
}

/** In each row, passes over `skip` fields and notes the span of the next, without its quotes and padding. */
export function locateField(rows: usize, skip: u32, spans: usize): void {
  const base = scanStart;
  for (let entry: usize = 0; entry < rows * 4; entry += 4, spans += 8) {
    const cursor = load<u32>(entry, CURSORS);
    if (cursor === 0) {
      store<u64>(spans, 0);
      continue;
    }
    let offset = usize(cursor) - base;
    for (let left = skip; left > 0; left--) offset = inline.always(nextEnd(offset)) + 1;
    let start = base + offset;
    let end = base + inline.always(nextEnd(offset));
    store<u32>(entry, u32(end) + 1, CURSORS);

    if (byteAt(start) <= QUOTE || byteAt(end - 1) === SPACE) {
      if (byteAt(start) === QUOTE) {
        start++;
        end--;
      }
      while (start < end && byteAt(start) === SPACE) start++;
      while (start < end && byteAt(end - 1) === SPACE) end--;
    }
    store<u32>(spans, u32(start));
    store<u32>(spans, u32(end), 4);
  }
}
