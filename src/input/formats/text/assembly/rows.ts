// Finds rows, and marks where fields end.

import { byteAt, CR, DELIMITER_TOTALS, FIELD_ENDS, inRegister, LF, MAX_ROWS, QUOTE, ROW_ENDS, TAB } from './memory';

/** The line breaks inside quotes, in the rows that `findRows` found last. */
export let quotedBreaks: u32 = 0;
/** Whether the last scan met a quote. The next one probably will, and does not try the plain way first. */
let metQuote = false;

/**
 * Finds the whole rows from `from`, which starts a row, to `to`, after which letters follow. Stops early when the
 * tables are full, or at a quote that does not stand at the edge of a field. Returns how many rows it found.
 */
export function findRows(from: usize, to: usize, delimiter: u32): u32 {
  quotedBreaks = 0;
  store<u32>(ROW_ENDS, u32(from) - 1);
  const rows = metQuote ? -1 : findPlainRows(from, to, delimiter);
  return rows >= 0 ? u32(rows) : findAnyRows(from, to, delimiter);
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

/** Each u64 has a bit per byte of the block. `inQuotes`, `afterEdge` and `afterClosing` carry over to the next. */
function findAnyRows(from: usize, to: usize, delimiter: u32): u32 {
  const separator = inRegister(i8x16.splat(i8(delimiter)));
  const lineFeed = inRegister(i8x16.splat(i8(LF)));
  const carriageReturn = inRegister(i8x16.splat(i8(CR)));
  const quote = inRegister(i8x16.splat(i8(QUOTE)));
  let block = from;
  let entry: usize = 0;
  let delimiterTotal: u32 = 0;
  let anyQuotes: u64 = 0;
  let inQuotes: u64 = 0;
  let afterEdge: u64 = 1;
  let afterClosing: u64 = 0;
  let pendingBreaks: u32 = 0;
  for (
    let checkAt = nextCapacityCheck(block, to, entry);
    block < checkAt;
    checkAt = nextCapacityCheck(block, to, entry)
  ) {
    do {
      const a = v128.load(block);
      const b = v128.load(block, 16);
      const c = v128.load(block, 32);
      const d = v128.load(block, 48);
      const separators = inline.always(positionsOf(separator, a, b, c, d));
      const feeds = inline.always(positionsOf(lineFeed, a, b, c, d));
      const returns = inline.always(positionsOf(carriageReturn, a, b, c, d));
      const quotes = inline.always(positionsOf(quote, a, b, c, d));
      const marks = separators | feeds | returns;
      const lineEnds = feeds | (returns & ~((feeds >> 1) | (u64(byteAt(block + 64) === LF) << 63)));
      const inside = inline.always(prefixXor(quotes)) ^ inQuotes;

      // A quote opens only after an edge and closes only before one. Quotes count as edges, which lets "" pass.
      const edges = marks | quotes;
      const closing = quotes & ~inside;
      const stray = (quotes & inside & ~((edges << 1) | afterEdge)) | (((closing << 1) | afterClosing) & ~edges);
      const quotedEnds = lineEnds & inside;
      const delimiters = separators & ~inside;
      let ends = lineEnds ^ quotedEnds;
      if ((stray | quotedEnds | pendingBreaks) !== 0) {
        // Between tabs, the careful reader decides whether a quote really runs over a line break.
        const doubt = delimiter === TAB ? stray | quotedEnds : stray;
        if (doubt !== 0) to = checkAt = block;
        ends &= (doubt - 1) & ~doubt;
        // Breaks count once their row has ended.
        if (ends !== 0) {
          quotedBreaks += pendingBreaks + u32(popcnt(quotedEnds << clz(ends)));
          pendingBreaks = u32(popcnt(quotedEnds >> (63 - clz(ends))));
        } else pendingBreaks += u32(popcnt(quotedEnds));
      }

      store<u64>((block - from) >> 3, marks & ~inside, FIELD_ENDS);
      entry = inline.always(noteRows(entry, block, ends, delimiters, delimiterTotal));
      delimiterTotal += u32(popcnt(delimiters));
      anyQuotes |= quotes;
      inQuotes = u64(i64(inside) >> 63);
      afterEdge = edges >> 63;
      afterClosing = closing >> 63;
      block += 64;
    } while (block < checkAt);
  }
  metQuote = anyQuotes !== 0;
  return u32(entry >> 2);
}

// Finds the rows of text that has no quotes, no blank lines and no lone carriage returns: most text.

/** With this bit flipped, the quote and the control characters are the bytes below 0x21, and the space is not. */
const FLIP: u32 = 0x02;
const ABOVE_SPECIAL: u32 = 0x21;

/** Takes each run of quotes and control characters for a line end. Returns the next free entry. */
function markRows(from: usize, to: usize, delimiter: u32): usize {
  const separator = inRegister(i8x16.splat(i8(delimiter)));
  // Only signed bytes compare in one instruction, so the top bit is flipped too.
  const flip = inRegister(i8x16.splat(i8(FLIP | 0x80)));
  const limit = inRegister(i8x16.splat(i8(ABOVE_SPECIAL | 0x80)));
  let block = from;
  let fieldEnds = FIELD_ENDS;
  let entry: usize = 0;
  let total: u32 = 0;
  let afterSpecial: u64 = 0;
  for (
    let checkAt = nextCapacityCheck(block, to, entry);
    block < checkAt;
    checkAt = nextCapacityCheck(block, to, entry)
  ) {
    do {
      const a = v128.load(block);
      const b = v128.load(block, 16);
      const c = v128.load(block, 32);
      const d = v128.load(block, 48);
      const delimiters = inline.always(positionsOf(separator, a, b, c, d));
      const front = below(limit, v128.xor(a, flip)) | (below(limit, v128.xor(b, flip)) << 16);
      const back = below(limit, v128.xor(c, flip)) | (below(limit, v128.xor(d, flip)) << 16);
      const marks = delimiters | u64(front) | (u64(back) << 32);
      const specials = marks ^ delimiters;
      store<u64>(fieldEnds, marks);
      entry = inline.always(noteRows(entry, block, specials & ~(specials * 2 + afterSpecial), delimiters, total));
      total += u32(popcnt(delimiters));
      afterSpecial = specials >> 63;
      block += 64;
      fieldEnds += 8;
    } while (block < checkAt);
  }
  return entry;
}

function below(limit: v128, bytes: v128): u32 {
  return i8x16.bitmask(i8x16.gt_s(limit, bytes));
}

/** Returns how many rows there are from `from` to `to`, or -1 if the text is not plain after all. */
function findPlainRows(from: usize, to: usize, delimiter: u32): i32 {
  const end = markRows(from, to, delimiter);
  for (let entry: usize = 0; entry < end; entry += 4) {
    let at = usize(load<u32>(entry, ROW_ENDS + 4));
    at += usize(byteAt(at) === CR);
    if (byteAt(at) !== LF) return -1;
    if ((byteAt(at + 1) ^ FLIP) < ABOVE_SPECIAL) if (byteAt(at + 1) !== delimiter) return -1;
    store<u32>(entry, u32(at), ROW_ENDS + 4);
  }
  return i32(end >> 2);
}

// Text is searched 64 bytes at a time, with one bit per byte, as simdjson does.

/** One bit for each place where the block `a b c d` has `byte`, which fills a vector. */
function positionsOf(byte: v128, a: v128, b: v128, c: v128, d: v128): u64 {
  const low = i8x16.bitmask(i8x16.eq(a, byte)) | (i8x16.bitmask(i8x16.eq(b, byte)) << 16);
  const high = i8x16.bitmask(i8x16.eq(c, byte)) | (i8x16.bitmask(i8x16.eq(d, byte)) << 16);
  return u64(u32(low)) | (u64(u32(high)) << 32);
}

function noteRow(entry: usize, block: usize, ends: u64, delimiters: u64, total: u32): void {
  store<u32>(entry, u32(block) + u32(ctz(ends)), ROW_ENDS + 4);
  store<u32>(entry, total + u32(popcnt(delimiters & (ends ^ (ends - 1)))), DELIMITER_TOTALS + 4);
}

/**
 * Notes the rows that end in a block, and returns the next free entry. It writes one even where no row ends, which is
 * cheaper than a branch that cannot be predicted. An entry is a row's byte offset in the tables.
 */
function noteRows(entry: usize, block: usize, ends: u64, delimiters: u64, total: u32): usize {
  inline.always(noteRow(entry, block, ends, delimiters, total));
  const next = entry + (usize(popcnt(ends)) << 2);
  for (let rest = ends & (ends - 1); rest !== 0; rest &= rest - 1) {
    entry += 4;
    inline.always(noteRow(entry, block, rest, delimiters, total));
  }
  return next;
}

/** How far the search can go, however short the rows are, before the tables could be full. */
function nextCapacityCheck(block: usize, to: usize, entry: usize): usize {
  return min(to, block + ((MAX_ROWS - (entry >> 2)) & ~63));
}
