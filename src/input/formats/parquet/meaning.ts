// Chooses, once for a column, how its values become the numbers that they stand for.

import { DEFAULT_PARSERS, parseFloat16 } from 'hyparquet/src/convert.js';
import { DAY, isoSeconds } from '../../../base/calendar.js';
import { ZoneClock } from '../../../base/time-zone.js';
import { axisName } from '../../columns/names.js';
import type { Axis } from '../../columns/values/degrees.js';
import { findWkbPoint, pointText, wkbCoordinate } from '../../columns/values/point.js';
import { fromEpoch, secondOfDay } from '../../columns/values/time.js';
import { decodeText } from '../text/records.js';
import {
  checked,
  type Decoder,
  decimalText,
  finiteOrNaN,
  numberDecoder,
  secondsDecoder,
  storedNumberDecoder,
} from './decoders.js';
import { bytesOf, endOf, type PlainValues, startOf } from './pages.js';
import type { Leaf } from './schema.js';

/** What a column is read for. `parse` defines the number, and is skipped where the column's type says as much. */
export type Meaning =
  | { kind: 'text' | 'number' | 'clock'; parse: ParseText }
  /** `perSecond` is set where numbers count from 1970. */
  | { kind: 'time'; parse: ParseText; perSecond?: number; zone?: string }
  | { kind: 'coordinate'; axis: 0 | 1 }
  | { kind: 'careful only' };

export function decoderFor(leaf: Leaf, meaning: Meaning): Decoder {
  if (meaning.kind === 'careful only') return declineAll;
  if (meaning.kind === 'coordinate') return leaf.kind === 'binary' ? wkbDecoder(meaning.axis) : declineAll;
  return typedDecoder(leaf, meaning) ?? throughText(leaf, meaning.parse);
}

function typedDecoder(leaf: Leaf, meaning: Meaning): Decoder | undefined {
  if (meaning.kind === 'time') return timeDecoder(leaf, meaning);
  if (meaning.kind === 'clock' && leaf.kind === 'clock') return followedBy(secondsDecoder(leaf), secondOfDay);
  return meaning.kind === 'number' ? numberDecoder(leaf) : undefined;
}

function timeDecoder(leaf: Leaf, { perSecond, zone }: Meaning & { kind: 'time' }): Decoder | undefined {
  const zoneClock = zone === undefined ? undefined : ZoneClock.of(zone);
  const onZoneClock = (decode: Decoder) =>
    zoneClock ? followedBy(decode, (time) => zoneClock.moved(time, 0)) : decode;
  if (leaf.kind === 'time') return leaf.isInstant ? onZoneClock(secondsDecoder(leaf)) : secondsDecoder(leaf);
  const numbers = numberDecoder(leaf);
  if (!numbers || perSecond === undefined) return undefined;
  return onZoneClock(followedBy(numbers, (value) => fromEpoch(value, perSecond)));
}

function followedBy(decode: Decoder, convert: (value: number) => number): Decoder {
  return checked((values, into) => {
    decode(values, into);
    for (let i = 0; i < values.count; i++) into[i] = convert(into[i]);
  });
}

const declineAll: Decoder = ({ count }, into) => {
  into.fill(Number.NaN, 0, count);
  return false;
};

function wkbDecoder(axis: number): Decoder {
  return checked((values, into) => {
    const { view, count } = values;
    for (let i = 0; i < count; i++) {
      const point = findWkbPoint(view, startOf(values, i), endOf(values, i));
      into[i] = point === undefined ? Number.NaN : finiteOrNaN(wkbCoordinate(view, point, axis));
    }
  });
}

// Reads values of any type through a function of their text, which is not asked again about a value that it has seen.

/** It has to give the same number whenever it is given the same text. */
type ParseText = (text: string) => number;

const MOST_REMEMBERED = 1 << 16;
const LONGEST_REMEMBERED_BYTES = 64;
/** Whole numbers below this, as most ids and codes are, are looked up in an array. */
const SMALL_NUMBERS = 1 << 12;

function throughText(leaf: Leaf, parse: ParseText): Decoder {
  const textOf = textReader(leaf);
  const remembered = new Map<number | string, number>();

  /** A value without a key is not remembered. */
  const answer = (values: PlainValues, index: number, key: number | string | undefined): number => {
    if (key === undefined) return parse(textOf(values, index));
    let number = remembered.get(key);
    if (number === undefined) {
      if (remembered.size === MOST_REMEMBERED) remembered.clear();
      number = parse(textOf(values, index));
      remembered.set(key, number);
    }
    return number;
  };

  const decodeKeys = storedNumberDecoder(leaf);
  if (!decodeKeys) {
    return checked((values, into) => {
      for (let i = 0; i < values.count; i++) into[i] = answer(values, i, keyOfBytes(values, i));
    });
  }

  const ofSmallNumber = new Float64Array(SMALL_NUMBERS).fill(Number.NaN);
  return checked((values, into) => {
    decodeKeys(values, into);
    for (let i = 0; i < values.count; i++) {
      const key = into[i];
      const slot = key & (SMALL_NUMBERS - 1);
      if (slot === key) {
        if (Number.isNaN(ofSmallNumber[slot])) ofSmallNumber[slot] = answer(values, i, key);
        into[i] = ofSmallNumber[slot];
      } else {
        // Several large integers round to one double.
        into[i] = answer(values, i, Math.abs(key) <= Number.MAX_SAFE_INTEGER ? key : keyOfBytes(values, i));
      }
    }
  });
}

function keyOfBytes(values: PlainValues, index: number): string | undefined {
  const start = startOf(values, index);
  const end = endOf(values, index);
  return end - start > LONGEST_REMEMBERED_BYTES ? undefined : values.bytes.toString('latin1', start, end);
}

// A typed value as a CSV file would hold it, so that detection and the careful reader serve both formats.

export type TextOf = (values: PlainValues, index: number) => string;

const ISO_DATE_LENGTH = 'yyyy-mm-ddT'.length;
const TWO_DIGITS = Array.from({ length: 60 }, (_, number) => String(number).padStart(2, '0'));

export function textReader(leaf: Leaf): TextOf {
  if (leaf.kind === 'time' || leaf.kind === 'clock') return timeReader(leaf);
  if (leaf.annotation === 'DECIMAL') return (values, index) => decimalText(values, index, leaf);
  if (leaf.physical.endsWith('BYTE_ARRAY')) return (values, index) => bytesText(bytesOf(values, index), leaf);
  return (values, index) => String(storedValue(values, index, leaf));
}

/** Of a nested value, or of JSON. A list is its items with commas between them, as a pair of coordinates is. */
export function nestedText(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value !== 'object') return String(value).trim();
  if (Array.isArray(value)) return value.map(nestedText).join();
  const fields = Object.entries(value);
  const along = (axis: Axis) => fields.find(([name]) => axisName(name)?.axis === axis);
  const [x, y] = [along('lon'), along('lat')];
  if (x && y) return pointText(String(x[1] ?? ''), String(y[1]));
  return fields.map(([name, field]) => `${name}: ${nestedText(field)}`).join('; ');
}

function timeReader(leaf: Leaf): TextOf {
  const decode = secondsDecoder(leaf);
  const zone = leaf.isInstant ? 'Z' : '';
  let decoded: PlainValues | undefined;
  let times = new Float64Array();
  // Writing a date is slow, and most rows have that of the row before.
  let lastDay = Number.NaN;
  let date = '';
  return (values, index) => {
    if (values !== decoded) {
      if (times.length < values.count) times = new Float64Array(values.count);
      decode(values, times);
      decoded = values;
    }
    if (Number.isNaN(times[index])) return String(storedValue(values, index, leaf));
    const day = Math.floor(times[index] / DAY) * DAY;
    if (day !== lastDay && leaf.kind === 'time') date = isoSeconds(day).slice(0, ISO_DATE_LENGTH);
    lastDay = day;
    return date + clockText(times[index] - day) + zone;
  };
}

function clockText(seconds: number): string {
  const minutes = Math.floor(seconds / 60);
  return `${TWO_DIGITS[Math.floor(minutes / 60)]}:${TWO_DIGITS[minutes % 60]}:${TWO_DIGITS[seconds % 60]}`;
}

function storedValue(values: PlainValues, index: number, { physical, isUnsigned }: Leaf): unknown {
  const { view } = values;
  const at = startOf(values, index);
  if (physical === 'BOOLEAN') return view.getUint8(at) === 1;
  if (physical === 'FLOAT') return view.getFloat32(at, true);
  if (physical === 'DOUBLE') return view.getFloat64(at, true);
  if (physical === 'INT32') return isUnsigned ? view.getUint32(at, true) : view.getInt32(at, true);
  if (physical === 'INT96') return `Julian day ${view.getInt32(at + 8, true)}`;
  return isUnsigned ? view.getBigUint64(at, true) : view.getBigInt64(at, true);
}

function bytesText(bytes: Buffer, { annotation }: Leaf): string {
  if (annotation === 'STRING' || annotation === 'UTF8') return bytes.toString().trim();
  if (annotation === 'JSON') return jsonText(bytes.toString().trim());
  if (annotation === 'UUID') return String(DEFAULT_PARSERS.uuidFromBytes(bytes));
  if (annotation === 'FLOAT16') return String(parseFloat16(bytes));
  // WKB starts with its byte order, 0 or 1. Old writers store text as bare bytes too.
  return bytes[0] <= 1 ? bytes.toString('hex') : decodeText(bytes).trim();
}

/** GeoJSON, and whatever is no JSON after all, stays as it is written. */
function jsonText(json: string): string {
  try {
    const value = JSON.parse(json);
    return value?.coordinates ? json : nestedText(value);
  } catch {
    return json;
  }
}
