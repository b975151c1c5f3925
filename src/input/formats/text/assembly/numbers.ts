// Decimal text to the very double that `Number(text)` gives, or NaN where that is not certain. Any length, a digit at
// a time; `readCoordinates` has the fast path for the usual shape.

import {
  byteAt,
  CLOSE,
  COLUMNS,
  COMMA,
  DOT,
  digitAt,
  inRegister,
  MINUS,
  OPEN,
  POINT_SPANS,
  RETRIES,
  ROW_CAPACITY,
  SPACE,
  ZERO,
} from './memory';

const HIDDEN_BIT: u64 = 1 << 52;
const TEN_TO_18: u64 = 1_000_000_000_000_000_000;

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

/** The number in a span, of up to 19 significant digits and 22 places. */
function readNumber(span: usize, mark: u32): f64 {
  const end = usize(load<u32>(span, 4));
  let at = usize(load<u32>(span));
  const negative = byteAt(at) === MINUS;
  at += usize(negative);
  if (at >= end || digitAt(at) > 9) return NaN;

  let digits: u64 = 0;
  let places: i64 = 0;
  let ten: f64 = 1;
  let five: u64 = 1;
  let inFraction = false;
  for (; at < end; at++) {
    const digit = digitAt(at);
    if (digit > 9) {
      if (inFraction || byteAt(at) !== mark) return NaN;
      inFraction = true;
      continue;
    }
    if (digits >= TEN_TO_18) return NaN;
    digits = digits * 10 + digit;
    if (inFraction) {
      places++;
      ten *= 10;
      five *= 5;
    }
  }
  if (places > 22) return NaN;
  const magnitude = divideExactly(digits, places, ten, five);
  return negative ? -magnitude : magnitude;
}

/** Reads a column of numbers whose decimal mark is `mark`. Returns whether it declined any. */
export function readNumbers(rows: usize, spans: usize, values: usize, mark: u32): bool {
  let declined = false;
  for (let entry: usize = 0; entry < rows * 8; entry += 8) {
    const value = readNumber(spans + entry, mark);
    if (isNaN(value)) declined = true;
    store<f64>(values + entry, value);
  }
  return declined;
}

// Reads a row's two coordinates side by side, in the two lanes of a vector.

const XS = COLUMNS;
const YS = COLUMNS + ROW_CAPACITY * 8;
const X_SPANS = POINT_SPANS;
const Y_SPANS = POINT_SPANS + ROW_CAPACITY * 8;

/** Sixteen bytes read from `n` keep the last n of a vector. Read from `32 - n`, they keep the first n. */
const BYTE_MASKS = memory.data<i64>([0, 0, -1, -1, 0, 0], 64);
/** "POINT" in the top five bytes. */
const WORD_POINT: u64 = 0x54_4e_49_4f_50_00_00_00;
/** The signs of two numbers, by which of them are negative. */
const SIGNS = memory.data<f64>([1, 1, -1, 1, 1, -1, -1, -1], 64);

/** Digits, one per byte, to a number per four. */
function inFours(digits: v128, tens: v128, hundreds: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, tens), 8), hundreds);
}

/**
 * The fast path, for one to four digits, a decimal mark and up to fifteen places. It calls nothing, so its values
 * stay in registers. Lists the other rows in RETRIES, and returns the list's length in bytes.
 *
 * The places, padded to sixteen, are an even number below 2^54, so they are exact and their quotient by 10^16 is
 * correctly rounded. Adding the whole part rounds a second time, which can go wrong only if the first rounding landed
 * exactly halfway between two doubles. Such a row is retried.
 */
function readShortDecimals(rows: usize, xSpans: usize, ySpans: usize, mark: u32): usize {
  const marks = i8x16.splat(i8(mark));
  const zeros = inRegister(i8x16.splat(i8(ZERO)));
  const aboveNine = inRegister(i8x16.splat(0x76));
  const tens = inRegister(i16x8.splat(0x0a01));
  const hundreds = inRegister(i32x4.splat(0x0001_0064));
  const tenThousands = inRegister(i32x4.splat(0x0001_2710));
  const tenTo8 = inRegister(f64x2.splat(1e8));
  const tenTo16 = inRegister(f64x2.splat(1e16));
  let retries: usize = 0;
  for (let entry: usize = 0; entry < rows * 8; entry += 8) {
    // Find each decimal mark, and count the digits on either side of it.
    const xStart = usize(load<u32>(xSpans + entry));
    const xPoint = xStart + usize(ctz(i8x16.bitmask(i8x16.eq(v128.load(xStart), marks))));
    const xSign = usize(byteAt(xStart) === MINUS);
    const xExtraDigits = xPoint - xStart - xSign - 1;
    const xPlaces = usize(load<u32>(xSpans + entry, 4)) - xPoint - 1;
    const yStart = usize(load<u32>(ySpans + entry));
    const yPoint = yStart + usize(ctz(i8x16.bitmask(i8x16.eq(v128.load(yStart), marks))));
    const ySign = usize(byteAt(yStart) === MINUS);
    const yExtraDigits = yPoint - yStart - ySign - 1;
    const yPlaces = usize(load<u32>(ySpans + entry, 4)) - yPoint - 1;

    // Too few digits wrap around to a huge count, so the shifts catch those as well as too many.
    if (((xExtraDigits | yExtraDigits) >> 2) | ((xPlaces | yPlaces) >> 4)) {
      store<u32>(retries, u32(entry), RETRIES);
      retries += 4;
      continue;
    }
    const xFraction = v128.and(v128.xor(v128.load(xPoint, 1), zeros), v128.load(BYTE_MASKS + 32 - xPlaces));
    const yFraction = v128.and(v128.xor(v128.load(yPoint, 1), zeros), v128.load(BYTE_MASKS + 32 - yPlaces));
    const beforePoints = v128.load32_lane(yPoint - 4, v128.load32_zero(xPoint - 4), 1);
    const wholeMask = v128.load32_lane(
      yExtraDigits,
      v128.load32_zero(xExtraDigits, BYTE_MASKS + 13),
      1,
      BYTE_MASKS + 13,
    );
    const wholeDigits = v128.and(v128.xor(beforePoints, zeros), wholeMask);
    const notDigits = i8x16.add_sat_u(i8x16.max_u(i8x16.max_u(xFraction, yFraction), wholeDigits), aboveNine);

    // Join the digits into fours, then eights, then the whole fraction.
    const fours = i16x8.narrow_i32x4_u(inFours(xFraction, tens, hundreds), inFours(yFraction, tens, hundreds));
    const eights = i32x4.dot_i16x8_s(fours, tenThousands);
    const high = f64x2.convert_low_i32x4_s(v128.shuffle<i32>(eights, eights, 0, 2, 0, 2));
    const low = f64x2.convert_low_i32x4_s(v128.shuffle<i32>(eights, eights, 1, 3, 1, 3));
    const fraction = f64x2.div(f64x2.add(f64x2.mul(high, tenTo8), low), tenTo16);
    const whole = f64x2.convert_low_i32x4_s(inFours(wholeDigits, tens, hundreds));
    const magnitude = f64x2.add(whole, fraction);

    // The sum was halfway if twice what it lost leads exactly to another double.
    const lost = f64x2.sub(fraction, f64x2.sub(magnitude, whole));
    const twice = f64x2.add(lost, lost);
    const halfway = v128.and(f64x2.eq(f64x2.sub(f64x2.add(magnitude, twice), magnitude), twice), f64x2.ne(lost, twice));

    const values = f64x2.mul(magnitude, v128.load((xSign + 2 * ySign) << 4, SIGNS));
    v128.store64_lane(entry, values, 0, XS);
    v128.store64_lane(entry, values, 1, YS);
    if (i8x16.bitmask(v128.or(notDigits, halfway))) {
      store<u32>(retries, u32(entry), RETRIES);
      retries += 4;
    }
  }
  return retries;
}

/** Reads x and y from two columns. Returns whether it declined any. */
export function readCoordinates(rows: usize, xSpans: usize, ySpans: usize, mark: u32): bool {
  let declined = false;
  for (let retry = readShortDecimals(rows, xSpans, ySpans, mark); retry > 0; retry -= 4) {
    const entry = usize(load<u32>(retry, RETRIES - 4));
    const x = readNumber(xSpans + entry, mark);
    const y = readNumber(ySpans + entry, mark);
    if (isNaN(x + y)) declined = true;
    store<f64>(entry, x, XS);
    store<f64>(entry, y, YS);
  }
  return declined;
}

/** Notes the spans of the two numbers in `(a,b)`, where `separator` stands between them. Else they are empty. */
function splitPair(open: usize, end: usize, separator: v128, first: usize, second: usize): void {
  const front = i8x16.bitmask(i8x16.eq(v128.load(open), separator));
  const gap = open + usize(ctz(front | (i8x16.bitmask(i8x16.eq(v128.load(open, 16), separator)) << 16)));
  store<u32>(first, u32(open) + 1);
  store<u32>(first, u32(gap), 4);
  store<u32>(second, u32(gap) + 1 + u32(byteAt(gap + 1) === SPACE));
  store<u32>(second, u32(end) - 1, 4);
  if ((byteAt(open) ^ OPEN) | (byteAt(end - 1) ^ CLOSE) | u32((gap - open) >> 5)) store<u64>(first, 0);
}

/** Reads x and y from one column of `(a,b)` or `POINT (x y)`. Returns whether it declined any. */
export function readPoints(rows: usize, spans: usize, latitudeFirst: bool): bool {
  const commas = inRegister(i8x16.splat(i8(COMMA)));
  const spaces = inRegister(i8x16.splat(i8(SPACE)));
  const first = latitudeFirst ? Y_SPANS : X_SPANS;
  const second = latitudeFirst ? X_SPANS : Y_SPANS;
  for (let entry: usize = 0; entry < rows * 8; entry += 8) {
    const start = usize(load<u32>(spans + entry));
    const end = usize(load<u32>(spans + entry, 4));
    if (load<u64>(start) << 24 === WORD_POINT) {
      const open = start + (byteAt(start + 5) === SPACE ? 6 : 5);
      inline.always(splitPair(open, end, spaces, X_SPANS + entry, Y_SPANS + entry));
    } else {
      inline.always(splitPair(start, end, commas, first + entry, second + entry));
    }
  }
  return readCoordinates(rows, X_SPANS, Y_SPANS, DOT);
}
