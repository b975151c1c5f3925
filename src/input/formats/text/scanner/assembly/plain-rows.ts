// Finds the rows of text that has no quotes, no blank lines and no lone carriage returns: most text.

import { nextCapacityCheck, noteRows, positionsOf } from './blocks';
import { byteAt, CR, inRegister, LF } from './bytes';
import { FIELD_ENDS, ROW_ENDS } from './memory';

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
export function findPlainRows(from: usize, to: usize, delimiter: u32): i32 {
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
