// Decimal text to the very double that `Number(text)` gives, or NaN where that is not certain. Any length, a digit at
// a time; coordinates.ts has the fast path for the usual shape.

import { byteAt, digitAt, MINUS } from './bytes';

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
export function readNumber(span: usize, mark: u32): f64 {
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
