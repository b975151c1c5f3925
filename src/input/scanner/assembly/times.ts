// The commonest spellings of a time, as seconds since 1970, or NaN for the careful reader to decide.

import { byteAt, COLON, DOT, digitAt, MINUS, PLUS, SLASH, SPACE, ZERO } from './bytes';

/** What `3/4/2015` means. While the order is unsettled, only dates that would settle it are declined. */
export const MONTH_FIRST: u32 = 1;
export const DAY_FIRST: u32 = 2;
export const UNSETTLED: u32 = 3;

const DAY: f64 = 86_400;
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
for (let month: u32 = 0, days = -25_567; month <= YEARS * 12; month++) {
  store<i32>(MONTH_STARTS + month * 4, days);
  days += i32(byteAt(MONTH_LENGTHS + (month % 12))) + i32(month % 48 === 1 && month !== 1);
}

let cursor: usize = 0;

function midnight(year: u32, month: u32, day: u32): f64 {
  if (year - FIRST_YEAR >= YEARS || month - 1 >= 12) return NaN;
  const entry = MONTH_STARTS + ((year - FIRST_YEAR) * 12 + month - 1) * 4;
  const start = load<i32>(entry);
  if (day - 1 >= u32(load<i32>(entry, 4) - start)) return NaN;
  return f64(start + i32(day) - 1) * DAY;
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

/** Exactly `yyyy-MM-dd HH:mm:ss`, checked and converted side by side. */
function readIsoTime(at: usize): f64 {
  const lowest = i8x16(48, 48, 48, 48, 45, 48, 48, 45, 48, 48, 32, 48, 48, 58, 48, 48);
  const ranges = i8x16(9, 9, 9, 9, 0, 9, 9, 0, 9, 9, 0, 9, 9, 0, 5, 9);
  const digits = i8x16.sub(v128.load(at), lowest);
  const secondTens = byteAt(at + 17) - ZERO;
  const secondOnes = digitAt(at + 18);
  if (v128.any_true(i8x16.sub_sat_u(digits, ranges))) return NaN;
  if (byteAt(at + 16) !== COLON || secondTens > 5 || secondOnes > 9) return NaN;

  // Each byte becomes ten times its digit plus the next one.
  const date = u64(i64x2.extract_lane(digits, 0));
  const clock = u64(i64x2.extract_lane(digits, 1));
  const datePairs = date * 10 + (date >> 8);
  const clockPairs = clock * 10 + (clock >> 8);
  const year = u32(u8(datePairs)) * 100 + u32(u8(datePairs >> 16));
  const hour = u32(u8(clockPairs >> 24));
  if (hour > 23) return NaN;
  const seconds = hour * 3600 + u32(u8(clockPairs >> 48)) * 60 + secondTens * 10 + secondOnes;
  return inline.always(midnight(year, u32(u8(datePairs >> 40)), u32(u8(clockPairs)))) + f64(i32(seconds));
}

/** Reads a column of dates, with or without a time of day. Returns whether it declined any. */
export function readTimes(rows: usize, spans: usize, times: usize, order: u32): bool {
  let declined = false;
  for (let entry: usize = 0; entry < rows * 8; entry += 8) {
    const start = usize(load<u32>(spans + entry));
    const end = usize(load<u32>(spans + entry, 4));
    let time: f64 = NaN;
    if (end - start === 19) time = inline.always(readIsoTime(start));
    if (isNaN(time)) {
      time = readAnyTime(start, end, order);
      if (isNaN(time)) declined = true;
    }
    store<f64>(times + entry, time);
  }
  return declined;
}

/** Sets the time of day of each date from a column of `H:mm…` or `HHmm`. Returns whether it declined any. */
export function addClocks(rows: usize, spans: usize, times: usize): bool {
  let declined = false;
  for (let entry: usize = 0; entry < rows * 8; entry += 8) {
    const start = usize(load<u32>(spans + entry));
    const end = usize(load<u32>(spans + entry, 4));
    cursor = start;
    const packed = takeDigits(1, 4);
    let clock: f64 = NaN;
    if (cursor !== end) {
      cursor = start;
      clock = takeClock(end);
    } else if (packed < 2400 && packed % 100 < 60) {
      clock = f64((packed / 100) * 3600 + (packed % 100) * 60);
    }
    if (isNaN(clock)) declined = true;
    store<f64>(times + entry, floor(load<f64>(times + entry) / DAY) * DAY + clock);
  }
  return declined;
}
