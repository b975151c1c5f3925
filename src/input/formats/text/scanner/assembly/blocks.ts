// Text is searched 64 bytes at a time, with one bit per byte, as simdjson does.

import { DELIMITER_TOTALS, MAX_ROWS, ROW_ENDS } from './memory';

/** One bit for each place where the block `a b c d` has `byte`, which fills a vector. */
export function positionsOf(byte: v128, a: v128, b: v128, c: v128, d: v128): u64 {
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
export function noteRows(entry: usize, block: usize, ends: u64, delimiters: u64, total: u32): usize {
  inline.always(noteRow(entry, block, ends, delimiters, total));
  const next = entry + (usize(popcnt(ends)) << 2);
  for (let rest = ends & (ends - 1); rest !== 0; rest &= rest - 1) {
    entry += 4;
    inline.always(noteRow(entry, block, rest, delimiters, total));
  }
  return next;
}

/** How far the search can go, however short the rows are, before the tables could be full. */
export function nextCapacityCheck(block: usize, to: usize, entry: usize): usize {
  return min(to, block + ((MAX_ROWS - (entry >> 2)) & ~63));
}
