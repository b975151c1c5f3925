// Finds rows, and marks where fields end.

import { nextCapacityCheck, noteRows, positionsOf } from './blocks';
import { byteAt, CR, inRegister, LF, QUOTE, TAB } from './bytes';
import { FIELD_ENDS, ROW_ENDS } from './memory';
import { findPlainRows } from './plain-rows';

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
