// Finds fields within the rows, from the bits that rows.ts has set.

import { byteAt, CR, CURSORS, DELIMITER_TOTALS, FIELD_ENDS, QUOTE, ROW_ENDS, SPACE } from './memory';

const DECLINED: u32 = u32.MAX_VALUE;
/** An empty span among zeros, for the fields of a declined row. */
const NOWHERE: u64 = (64 << 32) | 64;

function endsInEmptyFields(lineEnd: usize, count: u32, delimiter: u32): bool {
  let at = lineEnd - 1;
  if (byteAt(at) === CR) at--;
  for (; count > 0; count--, at--) if (byteAt(at) !== delimiter) return false;
  return true;
}

/** Declines the rows that have fewer than `fewest` fields, or a value beyond field `most`. */
export function checkWidths(rows: usize, fewest: u32, most: u32, delimiter: u32): void {
  const first = load<u32>(ROW_ENDS);
  for (let entry: usize = 0; entry < rows * 4; entry += 4) {
    const fields = load<u32>(entry, DELIMITER_TOTALS + 4) - load<u32>(entry, DELIMITER_TOTALS) + 1;
    let cursor = load<u32>(entry, ROW_ENDS) - first;
    // Unsigned, so too few fields wrap around and count as too many.
    if (fields - fewest > most - fewest) {
      const padded = fields > most && endsInEmptyFields(load<u32>(entry, ROW_ENDS + 4), fields - most, delimiter);
      if (!padded) cursor = DECLINED;
    }
    store<u32>(entry, cursor, CURSORS);
  }
}

/** The field ends among the next 57 to 64 bytes. Offsets count from the start of the scan. */
function endsFrom(offset: usize): u64 {
  return load<u64>(offset >> 3, FIELD_ENDS) >> u64(offset & 7);
}

/** Where the field after the next `count` starts, however long they are. */
function walk(offset: usize, count: u32): usize {
  while (count > 0) {
    const ends = endsFrom(offset);
    offset += ends === 0 ? 56 : usize(ctz(ends)) + 1;
    count -= u32(ends !== 0);
  }
  return offset;
}

/**
 * Where the field after the next one to three starts: as many as usually end within one word of bits. Subtracting 1
 * clears the lowest bit and subtracting 0 does nothing, so `second` and `third` choose how many without a branch.
 */
function skip(offset: usize, second: u64, third: u64): usize {
  let ends = endsFrom(offset);
  ends &= ends - second;
  ends &= ends - third;
  if (ends !== 0) return offset + usize(ctz(ends)) + 1;
  return inline.always(walk(offset, u32(1 + second + third)));
}

/** In each row, passes over three fields. */
export function skipThreeFields(rows: usize): void {
  for (let entry: usize = 0; entry < rows * 4; entry += 4) {
    const cursor = load<u32>(entry, CURSORS);
    if (cursor !== DECLINED) store<u32>(entry, u32(inline.always(skip(cursor, 1, 1))), CURSORS);
  }
}

/** In each row, passes over up to three fields, and notes the span of the next, without its quotes and padding. */
export function takeField(rows: usize, skipped: u32, spans: usize): void {
  const base = usize(load<u32>(ROW_ENDS)) + 1;
  const second = u64(skipped > 1);
  const third = u64(skipped > 2);
  for (let entry: usize = 0; entry < rows * 4; entry += 4, spans += 8) {
    let cursor = usize(load<u32>(entry, CURSORS));
    if (cursor === DECLINED) {
      store<u64>(spans, NOWHERE);
      continue;
    }
    if (skipped !== 0) cursor = inline.always(skip(cursor, second, third));
    const next = inline.always(skip(cursor, 0, 0));
    store<u32>(entry, u32(next), CURSORS);

    let start = base + cursor;
    let end = base + next - 1;
    if (byteAt(start) <= QUOTE) {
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
