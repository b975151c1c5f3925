// Times whose year, month, day, hour, minute and second each have a column.

import { DOT, ZERO } from './bytes';
import { COLUMNS, ROW_CAPACITY } from './memory';
import { midnight } from './times';

const TIMES = COLUMNS + 2 * ROW_CAPACITY * 8;
/** A number that no part can be. */
const NO_PART: u32 = 99_999;
const DOT_ZERO: u32 = DOT | (ZERO << 8);

/** One to four digits, perhaps with `.0` after them. The digits are read as one word, for their count varies. */
function partAt(span: usize): u32 {
  const start = usize(load<u32>(span));
  let end = usize(load<u32>(span, 4));
  if (u32(load<u16>(end - 2)) === DOT_ZERO) end -= 2;
  const length = u32(end - start);
  if (length - 1 > 3) return NO_PART;
  const digits = (load<u32>(start) ^ 0x3030_3030) << ((4 - length) << 3);
  if ((digits | (digits + 0x7676_7676)) & 0x8080_8080) return NO_PART;
  const pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff;
  return (pairs & 0xff) * 100 + (pairs >> 16);
}

/**
 * Sets each time to its date. `daySpans` is 0 where there is no such column, and `monthSpans` where the times already
 * hold the months' numbers. Returns whether it declined any.
 */
export function readDateParts(rows: usize, yearSpans: usize, monthSpans: usize, daySpans: usize): bool {
  let declined = false;
  for (let entry: usize = 0; entry < rows * 8; entry += 8) {
    const year = inline.always(partAt(yearSpans + entry));
    const month = monthSpans ? inline.always(partAt(monthSpans + entry)) : u32(load<f64>(entry, TIMES));
    const day = daySpans ? inline.always(partAt(daySpans + entry)) : 1;
    const date = inline.always(midnight(year, month, day));
    if (isNaN(date)) declined = true;
    store<f64>(entry, date, TIMES);
  }
  return declined;
}

/** Adds a column of hours, minutes or seconds, which are below `limit`. Returns whether it declined any. */
export function addClockPart(rows: usize, spans: usize, limit: u32, seconds: u32): bool {
  let declined = false;
  for (let entry: usize = 0; entry < rows * 8; entry += 8) {
    const part = inline.always(partAt(spans + entry));
    if (part < limit) {
      store<f64>(entry, load<f64>(entry, TIMES) + f64(part * seconds), TIMES);
    } else {
      store<f64>(entry, NaN, TIMES);
      declined = true;
    }
  }
  return declined;
}
