// Decimals as the nearest double, just as their text would be read. Dividing the nearest double of the unscaled
// integer would round twice, so the integer is kept as the sum of two doubles.

import { bytesOf, endOf, type PlainValues, startOf } from '../pages/plain.js';
import type { Leaf } from '../schema.js';
import { checked, type Decoder, WORD } from './decoder.js';

/** Beyond this, a power of ten is no double. */
const MOST_EXACT_SCALE = 22;
/** Splits a double into two halves whose products are exact (Veltkamp). */
const SPLITTER = 2 ** 27 + 1;
/** Far more than the relative error of a corrected quotient. */
const DOUBT = 2 ** -90;

export function decimalDecoder({ physical, scale }: Leaf): Decoder {
  // NaN leaves every value to the careful reader.
  const divisor = scale >= 0 && scale <= MOST_EXACT_SCALE ? Number(`1e${scale}`) : Number.NaN;
  if (physical === 'INT32') return checked((values, into) => divideInt32(values, divisor, into));
  if (physical === 'INT64') return checked((values, into) => divideInt64(values, divisor, into));
  return checked((values, into) => divideBigEndian(values, divisor, into));
}

/** All its digits, without the zeros that end a fraction. */
export function decimalText(values: PlainValues, index: number, { physical, scale }: Leaf): string {
  const stored = bytesOf(values, index);
  const isLittleEndian = physical === 'INT32' || physical === 'INT64';
  const hex = (isLittleEndian ? Buffer.from(stored).reverse() : stored).toString('hex');
  const unscaled = BigInt.asIntN(8 * stored.length, BigInt(`0x0${hex}`));
  if (scale < 0 || scale > MOST_EXACT_SCALE) return `${unscaled}e${-scale}`;
  const sign = unscaled < 0 ? '-' : '';
  const digits = String(unscaled)
    .slice(sign.length)
    .padStart(scale + 1, '0');
  const whole = digits.slice(0, digits.length - scale);
  const fraction = digits.slice(whole.length).replace(/0+$/, '');
  return fraction ? `${sign}${whole}.${fraction}` : `${sign}${whole}`;
}

function divideInt32({ view, start, count }: PlainValues, divisor: number, into: Float64Array): void {
  for (let i = 0; i < count; i++) into[i] = view.getInt32(start + 4 * i, true) / divisor;
}

function divideInt64({ view, start, count }: PlainValues, divisor: number, into: Float64Array): void {
  for (let i = 0, at = start; i < count; i++, at += 8) {
    const upper = view.getInt32(at + 4, true) * WORD;
    const lower = view.getUint32(at, true);
    const rounded = upper + lower;
    into[i] = quotient(rounded, lower - (rounded - upper), divisor);
  }
}

function divideBigEndian(values: PlainValues, divisor: number, into: Float64Array): void {
  const { view } = values;
  for (let i = 0; i < values.count; i++) {
    const end = endOf(values, i);
    let at = startOf(values, i);
    let rounded = at < end ? view.getInt8(at++) : 0;
    while ((end - at) % 4 > 0) rounded = rounded * 256 + view.getUint8(at++);
    let rest = 0;
    for (; at < end; at += 4) {
      const upper = rounded * WORD;
      const lower = view.getUint32(at);
      rounded = upper + lower;
      rest = rest * WORD + (lower - (rounded - upper));
    }
    into[i] = quotient(rounded, rest, divisor);
  }
}

/** The double nearest to `(rounded + rest) / divisor`, or NaN where two are about as near. */
function quotient(rounded: number, rest: number, divisor: number): number {
  const estimate = rounded / divisor;
  if (rest === 0) return estimate;
  const remainder = rounded - estimate * divisor - productError(estimate, divisor) + rest;
  const correction = remainder / divisor;
  const doubt = estimate * DOUBT;
  const nearest = estimate + (correction + doubt);
  return nearest === estimate + (correction - doubt) ? nearest : Number.NaN;
}

/** What rounding takes from `a * b` (Dekker). */
function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function upperHalf(value: number): number {
  const scaled = value * SPLITTER;
  return scaled - (scaled - value);
}
