// Decimal text to the very double that `Number(text)` gives, or NaN where that is not certain.

import { byteAt, CLOSE, COMMA, DOT, digitAt, MINUS, OPEN, SPACE, ZERO } from './bytes';

const HIDDEN_BIT: u64 = 1 << 52;
const TEN_TO_16: u64 = 10_000_000_000_000_000;
const FIVE_TO_16: u64 = 152_587_890_625;
/** Sixteen bytes read from `16 - n` keep the first n of a vector. */
const KEEP_FIRST = memory.data<i64>([-1, -1, 0, 0], 32);

/** Where the number that was read last ends. */
let numberEnd: usize = 0;

/**
 * `digits / 10^places`, correctly rounded, where `ten` is 10^places and `five` is 5^places.
 *
 * Up to 2^53 both operands are exact, so the division is. Beyond, the quotient m·2^e is within 1.5 units of the
 * truth, and the remainder digits·2^(-e-places) - m·5^places tells which neighbour is nearest. It is small, so it
 * comes out right although both products overflow; and as 5^places is odd, there is no tie.
 */
function divideExactly(digits: u64, places: i64, ten: f64, five: u64): f64 {
  const estimate = f64(digits) / ten;
  if (digits <= HIDDEN_BIT * 2) return estimate;
  const bits = reinterpret<u64>(estimate);
  const fraction = bits & (HIDDEN_BIT - 1);
  const shift = 1075 - i64(bits >> 52) - places;
  const twiceRemainder = i64((digits << shift) - (fraction | HIDDEN_BIT) * five) * 2;
  // Just under a power of two, doubles lie twice as densely.
  if (shift < 0 || (fraction <= 1 && twiceRemainder < 0)) return NaN;
  return reinterpret<f64>(bits + u64(twiceRemainder > i64(five)) - u64(twiceRemainder < -i64(five)));
}

/** Any unsigned number of up to 19 significant digits and 22 places, a digit at a time. */
function readAnyLength(at: usize, mark: u32): f64 {
  let digits: u64 = 0;
  let places: i64 = 0;
  let ten: f64 = 1;
  let five: u64 = 1;
  let inFraction = false;
  for (; ; at++) {
    const digit = digitAt(at);
    if (digit > 9) {
      if (inFraction || byteAt(at) !== mark) break;
      inFraction = true;
      continue;
    }
    if (digits >= TEN_TO_16 * 100 || places === 22) return NaN;
    digits = digits * 10 + digit;
    if (inFraction) {
      places++;
      ten *= 10;
      five *= 5;
    }
  }
  numberEnd = at;
  return inline.always(divideExactly(digits, places, ten, five));
}

/** Sixteen digits, one per byte, as an integer: pairs, then fours, then eights. */
function joinDigits(digits: v128): u64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(0x0a01)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x0001_0064));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat(0x0001_2710));
  const both = u64(i64x2.extract_lane(eights, 0));
  return u64(u32(both)) * 100_000_000 + (both >> 32);
}

/** The shape of a coordinate, up to three digits and sixteen places, is read without a loop over the places. */
function readNumber(at: usize, mark: u32): f64 {
  const negative = byteAt(at) === MINUS;
  const first = at + usize(negative);
  let whole = digitAt(first);
  if (whole > 9) return NaN;
  let point = first + 1;
  for (; digitAt(point) <= 9; point++) whole = whole * 10 + digitAt(point);

  const fraction = i8x16.sub(v128.load(point, 1), i8x16.splat(i8(ZERO)));
  const places = usize(ctz(i8x16.bitmask(i8x16.add_sat_u(fraction, i8x16.splat(0x76))) | 0x10000));
  const end = point + 1 + places;
  let magnitude: f64;
  if (byteAt(point) === mark && point - first <= 3 && digitAt(end) > 9) {
    const padded = inline.always(joinDigits(v128.and(fraction, v128.load(KEEP_FIRST + 16 - places))));
    magnitude = inline.always(divideExactly(u64(whole) * TEN_TO_16 + padded, 16, 1e16, FIVE_TO_16));
    numberEnd = end;
  } else {
    magnitude = readAnyLength(first, mark);
  }
  return negative ? -magnitude : magnitude;
}

/** Reads a column of numbers whose decimal mark is `mark`. Returns whether it declined any. */
export function readNumbers(rows: usize, spans: usize, values: usize, mark: u32): bool {
  let declined = false;
  for (let entry: usize = 0; entry < rows * 8; entry += 8) {
    let value = inline.always(readNumber(load<u32>(spans + entry), mark));
    if (numberEnd !== load<u32>(spans + entry, 4) || isNaN(value)) {
      value = NaN;
      declined = true;
    }
    store<f64>(values + entry, value);
  }
  return declined;
}

function startsWithPoint(at: usize): bool {
  return load<u64>(at) << 24 === 0x54_4e_49_4f_50_00_00_00;
}

/** Reads a column of `(a,b)` or `POINT (x y)`. Returns whether it declined any. */
export function readPoints(rows: usize, spans: usize, xs: usize, ys: usize, latitudeFirst: bool): bool {
  let declined = false;
  for (let entry: usize = 0; entry < rows * 8; entry += 8) {
    let at = usize(load<u32>(spans + entry));
    let between = COMMA;
    let swap = latitudeFirst;
    if (byteAt(at) !== OPEN && startsWithPoint(at)) {
      at += byteAt(at + 5) === SPACE ? 6 : 5;
      between = SPACE;
      swap = false;
    }
    let first = inline.always(readNumber(at + 1, DOT));
    const gap = numberEnd;
    const second = inline.always(readNumber(gap + (byteAt(gap + 1) === SPACE ? 2 : 1), DOT));
    const closed = byteAt(numberEnd) === CLOSE && numberEnd + 1 === load<u32>(spans + entry, 4);
    if (byteAt(at) !== OPEN || byteAt(gap) !== between || !closed || isNaN(first + second)) {
      first = NaN;
      swap = false;
      declined = true;
    }
    store<f64>((swap ? ys : xs) + entry, first);
    store<f64>((swap ? xs : ys) + entry, second);
  }
  return declined;
}
