// From the values of a page to doubles: numbers, decimals, times, and those of a dictionary.

import { DAY } from '../../../base/calendar.js';
import { EARLIEST, fromEpoch, LATEST } from '../../columns/values/time.js';
import { bytesOf, checkedIndex, endOf, type PlainValues, startOf } from './pages.js';
import type { Leaf } from './schema.js';
import { FAILED, firstBytes, type Workspace, workspace } from './workspace.js';

/** Gives a number for each value, or NaN for one that is left to the careful reader. Returns whether none is NaN. */
export type Decoder = (values: PlainValues, into: Float64Array) => boolean;

/** Longer integers are put together from words of 32 bits, which spares them a bigint. */
const WORD = 2 ** 32;

export function finiteOrNaN(value: number): number {
  // An infinity times 0 is NaN.
  return value + value * 0;
}

/** A decoder out of a function that only gives the numbers. */
export function checked(decode: (values: PlainValues, into: Float64Array) => void): Decoder {
  return (values, into) => {
    decode(values, into);
    for (let i = 0; i < values.count; i++) if (Number.isNaN(into[i])) return false;
    return true;
  };
}

/** A decoder out of a WebAssembly loop that turns values of 8 bytes into doubles where they lie. */
function inPlace(convert: (loops: Workspace['loops'], address: number, count: number) => number): Decoder {
  return ({ bytes, start, count }, into) => {
    const { loops, output } = workspace(0, 8 * count);
    bytes.copy(output, 0, start, start + output.length);
    const isComplete = convert(loops, output.byteOffset, count) === 1;
    firstBytes(into, count).set(output);
    return isComplete;
  };
}

/** Nothing, for a leaf whose values are no numbers. */
export function numberDecoder(leaf: Leaf): Decoder | undefined {
  return leaf.annotation === 'DECIMAL' ? decimalDecoder(leaf) : storedNumberDecoder(leaf);
}

/** Of the numbers as they are stored, without any scale. */
export function storedNumberDecoder({ physical, isUnsigned }: Leaf): Decoder | undefined {
  if (physical === 'DOUBLE') return decodeDoubles;
  if (physical === 'FLOAT') return decodeFloats;
  if (physical === 'INT32') return isUnsigned ? decodeUint32 : decodeInt32;
  if (physical === 'INT64') return isUnsigned ? decodeUint64 : decodeInt64;
  return undefined;
}

const decodeDoubles = inPlace((loops, address, count) => loops.clearInfinities(address, count));

const decodeFloats = checked(({ view, start, count }, into) => {
  for (let i = 0; i < count; i++) into[i] = finiteOrNaN(view.getFloat32(start + 4 * i, true));
});

const decodeInt32: Decoder = ({ view, start, count }, into) => {
  for (let i = 0; i < count; i++) into[i] = view.getInt32(start + 4 * i, true);
  return true;
};

const decodeUint32: Decoder = ({ view, start, count }, into) => {
  for (let i = 0; i < count; i++) into[i] = view.getUint32(start + 4 * i, true);
  return true;
};

const decodeInt64: Decoder = ({ view, start, count }, into) => {
  for (let i = 0, at = start; i < count; i++, at += 8) {
    into[i] = view.getInt32(at + 4, true) * WORD + view.getUint32(at, true);
  }
  return true;
};

const decodeUint64: Decoder = ({ view, start, count }, into) => {
  for (let i = 0, at = start; i < count; i++, at += 8) {
    into[i] = view.getUint32(at + 4, true) * WORD + view.getUint32(at, true);
  }
  return true;
};

// Decimals as the nearest double, just as their text would be read. Dividing the nearest double of the unscaled
// integer would round twice, so the integer is kept as the sum of two doubles.

/** Beyond this, a power of ten is no double. */
const MOST_EXACT_SCALE = 22;
/** Splits a double into two halves whose products are exact (Veltkamp). */
const SPLITTER = 2 ** 27 + 1;
/** Far more than the relative error of a corrected quotient. */
const DOUBT = 2 ** -90;

function decimalDecoder({ physical, scale }: Leaf): Decoder {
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

// Dates, timestamps and times of day as whole seconds.

const JULIAN_DAY_OF_1970 = 2_440_588;
const NANOSECONDS = 1e9;

/** For a leaf of the kind `time` or `clock`. */
export function secondsDecoder({ physical, perSecond }: Leaf): Decoder {
  if (physical === 'INT96') return checked(decodeInt96);
  if (physical === 'INT32') return checked((values, into) => decodeInt32Times(values, perSecond, into));
  return inPlace((loops, address, count) => loops.toSeconds(address, count, perSecond, EARLIEST, LATEST));
}

function decodeInt32Times({ view, start, count }: PlainValues, perSecond: number, into: Float64Array): void {
  for (let i = 0; i < count; i++) {
    const value = view.getInt32(start + 4 * i, true);
    // A day is 1/86400 of a unit, which no double holds exactly.
    into[i] = perSecond < 1 ? fromEpoch(value * DAY, 1) : fromEpoch(value, perSecond);
  }
}

/** The nanoseconds of the day, and then its Julian number. */
function decodeInt96({ view, start, count }: PlainValues, into: Float64Array): void {
  for (let i = 0, at = start; i < count; i++, at += 12) {
    const nanoseconds = view.getInt32(at + 4, true) * WORD + view.getUint32(at, true);
    const day = view.getInt32(at + 8, true) - JULIAN_DAY_OF_1970;
    into[i] = fromEpoch(day * DAY + Math.floor(nanoseconds / NANOSECONDS), 1);
  }
}

/** A dictionary with more entries than this for each row of a batch is not worth copying to WebAssembly. */
const MOST_ENTRIES_PER_ROW = 4;

/** The numbers for a dictionary's entries, each decoded once. */
export class DecodedDictionary {
  #entries: PlainValues | undefined;
  #numbers = new Float64Array();
  #isComplete = false;

  constructor(private readonly decode: Decoder) {}

  /** Gives the number for each index, and returns true only if none is NaN. */
  lookUp(entries: PlainValues, indices: Int32Array, count: number, into: Float64Array): boolean {
    const size = entries.count;
    if (entries !== this.#entries) {
      if (this.#numbers.length < size) this.#numbers = new Float64Array(size);
      this.#isComplete = this.decode(entries, this.#numbers);
      this.#entries = entries;
    }
    const isDone = size <= MOST_ENTRIES_PER_ROW * count && this.#lookUpInWasm(size, indices, count, into);
    if (!isDone) for (let i = 0; i < count; i++) into[i] = this.#numbers[checkedIndex(indices[i], size)];
    return this.#isComplete;
  }

  /** Returns whether every index was in the dictionary. */
  #lookUpInWasm(size: number, indices: Int32Array, count: number, into: Float64Array): boolean {
    const numbers = firstBytes(this.#numbers, size);
    const { loops, input, output } = workspace(numbers.length + 4 * count, 8 * count);
    input.set(numbers);
    input.set(firstBytes(indices, count), numbers.length);
    const status = loops.lookUp(input.byteOffset, size, input.byteOffset + numbers.length, count, output.byteOffset);
    firstBytes(into, count).set(output);
    return status !== FAILED;
  }
}
