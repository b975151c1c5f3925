// Dates, timestamps and times of day as whole seconds.

import { DAY } from '../../../../analysis/calendar.js';
import { EARLIEST, LATEST } from '../../../columns/values/time.js';
import type { PlainValues } from '../pages/plain.js';
import type { Leaf } from '../schema.js';
import { type Decoder, WORD } from './decoder.js';

const JULIAN_DAY_OF_1970 = 2_440_588;
const NANOSECONDS = 1e9;
/** A second is a multiple of 512 nanoseconds. Without the bits below, a count fits a double and is not rounded up. */
const WHOLE_NANOSECOND_BITS = ~511;

/** For a leaf of the kind `time` or `clock`. */
export function secondsDecoder({ physical, perSecond }: Leaf): Decoder {
  if (physical === 'INT96') return decodeInt96;
  if (physical === 'INT64') return (values, into) => decodeInt64(values, perSecond, into);
  return (values, into) => decodeInt32(values, perSecond, into);
}

function inCalendar(seconds: number, earliest: number, latest: number): number {
  return seconds >= earliest && seconds <= latest ? seconds : Number.NaN;
}

function decodeInt32({ view, start, count }: PlainValues, perSecond: number, into: Float64Array): void {
  for (let i = 0; i < count; i++) {
    const value = view.getInt32(start + 4 * i, true);
    // A day is 1/86400 of a unit, which no double holds exactly.
    into[i] = inCalendar(perSecond < 1 ? value * DAY : Math.floor(value / perSecond), EARLIEST, LATEST);
  }
}

function decodeInt64({ view, start, count }: PlainValues, perSecond: number, into: Float64Array): void {
  const keptBits = perSecond === NANOSECONDS ? WHOLE_NANOSECOND_BITS : -1;
  // As locals, the limits are not loaded again for each row.
  const earliest = +EARLIEST;
  const latest = +LATEST;
  for (let i = 0, at = start; i < count; i++, at += 8) {
    const value = view.getInt32(at + 4, true) * WORD + ((view.getInt32(at, true) & keptBits) >>> 0);
    into[i] = inCalendar(Math.floor(value / perSecond), earliest, latest);
  }
}

/** The nanoseconds of the day, and then its Julian number. */
function decodeInt96({ view, start, count }: PlainValues, into: Float64Array): void {
  for (let i = 0, at = start; i < count; i++, at += 12) {
    const nanoseconds = view.getInt32(at + 4, true) * WORD + view.getUint32(at, true);
    const day = view.getInt32(at + 8, true) - JULIAN_DAY_OF_1970;
    into[i] = inCalendar(day * DAY + Math.floor(nanoseconds / NANOSECONDS), EARLIEST, LATEST);
  }
}
