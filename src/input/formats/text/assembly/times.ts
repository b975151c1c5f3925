// The commonest spellings of a time, as seconds since 1970, or NaN for the careful reader to decide.

import {
  byteAt,
  COLON,
  COLUMNS,
  DOT,
  digitAt,
  inRegister,
  MINUS,
  OFFSETS,
  PLUS,
  RETRIES,
  ROW_CAPACITY,
  SLASH,
  SPACE,
  TIME_TEMPLATE,
  ZERO,
} from './memory';

/** What `3/4/2015` means. While the order is unsettled, only dates that would settle it are declined. */
export const MONTH_FIRST: u32 = 1;
export const DAY_FIRST: u32 = 2;
export const UNSETTLED: u32 = 3;

const TIMES = COLUMNS + 2 * ROW_CAPACITY * 8;
const DAY: u32 = 86_400;
/** P is 15 letters after A, and 15 times this is twelve hours. */
const PM_FACTOR: i16 = 2880;
const FIRST_YEAR: u32 = 1900;
const YEARS: u32 = 200;
const LETTER_T: u32 = 0x54;
const LETTER_Z: u32 = 0x5a;
const AM: u32 = 0x4d41;
const PM: u32 = 0x4d50;
const SPACE_UTC: u32 = 0x43_54_55_20;

/** The days from 1970 to the start of each month. */
const MONTH_STARTS = memory.data((YEARS * 12 + 1) * 4, 4);
const MONTH_LENGTHS = memory.data<u8>([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);
// 1900 starts 25,567 days before 1970. Every fourth February has a leap day, but for that of 1900.
for (let month: u32 = 0, days = -25_567; month <= YEARS * 12; month++) {
  store<i32>(MONTH_STARTS + month * 4, days);
  days += i32(byteAt(MONTH_LENGTHS + (month % 12))) + i32(month % 48 === 1 && month !== 1);
}

/** The next byte that the `take` functions read. */
let cursor: usize = 0;

/** NaN if there is no such date. The numbers are unsigned, so one comparison checks both ends of a range. */
function midnight(year: u32, month: u32, day: u32): f64 {
  if (year - FIRST_YEAR >= YEARS || month - 1 >= 12) return NaN;
  const entry = MONTH_STARTS + ((year - FIRST_YEAR) * 12 + month - 1) * 4;
  const start = load<i32>(entry);
  if (day - 1 >= u32(load<i32>(entry, 4) - start)) return NaN;
  return f64(start + i32(day) - 1) * f64(DAY);
}

/** Takes `fewest` to `most` digits. Too few give a number that no part of a time can be. */
function takeDigits(fewest: usize, most: usize): u32 {
  let at = cursor;
  let value: u32 = 0;
  for (; at - cursor < most && digitAt(at) <= 9; at++) value = value * 10 + digitAt(at);
  if (at - cursor < fewest) value = 99_999;
  cursor = at;
  return value;
}

function take(byte: u32): bool {
  const found = byteAt(cursor) === byte;
  cursor += usize(found);
  return found;
}

/** Whether the rest of the field is nothing, or a zone. */
function onlyZoneUntil(end: usize): bool {
  const length = end - cursor;
  const first = byteAt(cursor);
  if (length === 0) return true;
  if (length === 1) return first === LETTER_Z;
  if (length === 4) return load<u32>(cursor) === SPACE_UTC;
  if (!take(PLUS) && !take(MINUS)) return false;
  if (takeDigits(2, 2) > 99) return false;
  if (cursor === end) return true;
  take(COLON);
  return takeDigits(2, 2) <= 99 && cursor === end;
}

/** `H:mm[:ss[.fraction]][ AM]`, which must fill the rest of the field, as seconds. */
function takeClock(end: usize): f64 {
  let hour = inline.always(takeDigits(1, 2));
  if (!take(COLON)) return NaN;
  const minute = inline.always(takeDigits(2, 2));
  let second: u32 = 0;
  if (take(COLON)) {
    second = inline.always(takeDigits(2, 2));
    if (take(DOT)) {
      if (digitAt(cursor) > 9) return NaN;
      while (digitAt(cursor) <= 9) cursor++;
    }
  }
  const half = u32(load<u16>(cursor, 1));
  if (byteAt(cursor) === SPACE && (half === AM || half === PM)) {
    if (hour > 12) return NaN;
    hour = (hour % 12) + (half === PM ? 12 : 0);
    cursor += 3;
  }
  if (hour > 23 || minute > 59 || second > 59 || (cursor !== end && !onlyZoneUntil(end))) return NaN;
  return f64(hour * 3600 + minute * 60 + second);
}

function readAnyTime(start: usize, end: usize, order: u32): f64 {
  cursor = start;
  const first = inline.always(takeDigits(1, 4));
  const firstLength = cursor - start;
  const mark = byteAt(cursor++);
  if (mark !== MINUS && mark !== SLASH && mark !== DOT) return NaN;
  const second = inline.always(takeDigits(1, 2));
  if (!take(mark)) return NaN;

  let date: f64 = NaN;
  if (firstLength === 4) {
    date = midnight(first, second, takeDigits(1, 2));
  } else if (firstLength <= 2) {
    const year = inline.always(takeDigits(4, 4));
    if (order === DAY_FIRST) date = midnight(year, second, first);
    else if (order === MONTH_FIRST || (order === UNSETTLED && second <= 12)) date = midnight(year, first, second);
  }
  if (cursor === end) return date;
  return take(SPACE) || take(LETTER_T) ? date + inline.always(takeClock(end)) : NaN;
}

/**
 * The fast path, for times of exactly `length` bytes that fit TIME_TEMPLATE. That holds, as two vectors each, the
 * least that each byte may be and by how much it may exceed that; then where the digits of `yyyyMMddHHmmss` stand,
 * and after them the A or P. Lists the other rows in RETRIES, and returns the list's length in bytes.
 */
function readFixedWidth(rows: usize, spans: usize, length: usize, lastHour: u32, lastDay: u32): usize {
  // The lanes: century, year, month, day, hour, minute, second, and 0 for AM or 15 for PM.
  const firsts = inRegister(i16x8(19, 0, 1, 1, 0, 0, 0, 0));
  const anyDay = i16x8.replace_lane(i16x8(1, 99, 11, 0, 0, 59, 59, 0), 3, i16(lastDay - 1));
  const ranges = inRegister(i16x8.replace_lane(anyDay, 4, i16(lastHour)));
  const afternoon = inRegister(i16x8(0, 0, 0, 0, 0, 0, 0, 15));
  const twelve = inRegister(i16x8.replace_lane(i16x8.splat(-1), 4, lastHour === 12 ? 12 : -1));
  // Sums to the months since FIRST_YEAR with the day above them, and to the seconds since midnight.
  const factors = inRegister(i16x8(1200, 12, 1, 1 << 12, 3600, 60, 1, PM_FACTOR));
  const tens = inRegister(i16x8.splat(0x0a01));
  let retries: usize = 0;
  for (let entry: usize = 0; entry < rows * 8; entry += 8) {
    const start = usize(load<u32>(spans + entry));
    const front = i8x16.sub(v128.load(start), v128.load(TIME_TEMPLATE));
    const back = i8x16.sub(v128.load(start, 16), v128.load(TIME_TEMPLATE + 16));
    const misfits = v128.or(
      i8x16.sub_sat_u(front, v128.load(TIME_TEMPLATE + 32)),
      i8x16.sub_sat_u(back, v128.load(TIME_TEMPLATE + 48)),
    );
    const digits = v128.or(
      i8x16.swizzle(front, v128.load(TIME_TEMPLATE + 64)),
      i8x16.swizzle(back, v128.load(TIME_TEMPLATE + 80)),
    );
    const parts = i16x8.sub(i16x8.shr_u(i16x8.mul(digits, tens), 8), firsts);
    const excess = i16x8.sub_sat_u(i16x8.min_u(parts, v128.xor(parts, afternoon)), ranges);

    if ((u32(v128.any_true(v128.or(misfits, excess))) | (load<u32>(spans + entry, 4) - u32(start + length))) === 0) {
      const halves = i32x4.dot_i16x8_s(v128.andnot(parts, i16x8.eq(parts, twelve)), factors);
      const sums = i32x4.add(halves, i64x2.shr_u(halves, 32));
      const date = u32(i32x4.extract_lane(sums, 0));
      const month = (date & 0xfff) << 2;
      const days = load<i32>(month, MONTH_STARTS) + i32(date >> 12);
      store<f64>(entry, f64(i64(days) * DAY + u32(i32x4.extract_lane(sums, 2))), TIMES);
      if (days < load<i32>(month, MONTH_STARTS + 4)) continue;
    }
    store<u32>(retries, u32(entry), RETRIES);
    retries += 4;
  }
  return retries;
}

/** How many rows the last `readTimes` could not take on the fast path. */
export let slowTimes: u32 = 0;

/** Reads a column of dates, with or without a time of day. Returns whether it declined any. */
export function readTimes(rows: usize, spans: usize, order: u32, length: usize, lastHour: u32, lastDay: u32): bool {
  let declined = false;
  let retry = readFixedWidth(rows, spans, length, lastHour, lastDay);
  slowTimes = u32(retry / 4);
  for (; retry > 0; retry -= 4) {
    const entry = usize(load<u32>(retry, RETRIES - 4));
    const time = readAnyTime(load<u32>(spans + entry), load<u32>(spans + entry, 4), order);
    if (isNaN(time)) declined = true;
    store<f64>(entry, time, TIMES);
  }
  return declined;
}

/** Of a time that the readers here have taken: NaN, unless it ends in a zone. A field under `shortest` bytes has none. */
function offsetIn(start: usize, end: usize, shortest: usize): f64 {
  if (end - start < shortest) return NaN;
  if (byteAt(end - 1) === LETTER_Z || load<u32>(end - 4) === SPACE_UTC) return 0;
  // As in +01:00, +0100 and +01.
  let sign = end - 6;
  if (!inline.always(isSignAt(sign, start))) sign = end - 5;
  if (!inline.always(isSignAt(sign, start))) sign = end - 3;
  if (!inline.always(isSignAt(sign, start))) return NaN;
  const hours = digitAt(sign + 1) * 10 + digitAt(sign + 2);
  const minutes = sign === end - 3 ? 0 : digitAt(end - 2) * 10 + digitAt(end - 1);
  const seconds = i32(hours * 3600 + minutes * 60);
  return f64(byteAt(sign) === PLUS ? seconds : -seconds);
}

function isSignAt(at: usize, start: usize): bool {
  return at > start && (byteAt(at) === PLUS || byteAt(at) === MINUS);
}

/** Gives OFFSETS the seconds by which each time is ahead of UTC. */
export function readOffsets(rows: usize, spans: usize, shortest: usize): void {
  for (let entry: usize = 0; entry < rows * 8; entry += 8) {
    store<f64>(
      entry,
      inline.always(offsetIn(load<u32>(spans + entry), load<u32>(spans + entry, 4), shortest)),
      OFFSETS,
    );
  }
}

/**
 * Sets the time of day of each date from a column of `H:mm…`, or of up to `width` digits of `HHmmss`. Returns whether
 * it declined any.
 */
export function addClocks(rows: usize, spans: usize, width: usize): bool {
  const scale: u32 = width === 2 ? 10_000 : width === 4 ? 100 : 1;
  let declined = false;
  for (let entry: usize = 0; entry < rows * 8; entry += 8) {
    const start = usize(load<u32>(spans + entry));
    const end = usize(load<u32>(spans + entry, 4));
    cursor = start;
    const hhmmss = takeDigits(1, width) * scale;
    let clock: f64 = NaN;
    if (cursor !== end) {
      cursor = start;
      clock = takeClock(end);
    } else if (end > start && hhmmss < 240_000 && hhmmss % 10_000 < 6000 && hhmmss % 100 < 60) {
      clock = f64((hhmmss / 10_000) * 3600 + ((hhmmss / 100) % 100) * 60 + (hhmmss % 100));
    }
    if (isNaN(clock)) declined = true;
    store<f64>(entry, floor(load<f64>(entry, TIMES) / f64(DAY)) * f64(DAY) + clock, TIMES);
  }
  return declined;
}

// Times whose year, month, day, hour, minute and second each have a column.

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
