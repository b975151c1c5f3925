// Dates, timestamps and times of day as whole seconds.

import { DAY } from '../../../../analysis/calendar.js';
import { EARLIEST, fromEpoch, LATEST } from '../../../columns/values/time.js';
import type { PlainValues } from '../pages/plain.js';
import type { Leaf } from '../schema.js';
import { checked, type Decoder, inPlace, WORD } from './decoder.js';

const JULIAN_DAY_OF_1970 = 2_440_588;
const NANOSECONDS = 1e9;

/** For a leaf of the kind `time` or `clock`. */
export function secondsDecoder({ physical, perSecond }: Leaf): Decoder {
  if (physical === 'INT96') return checked(decodeInt96);
  if (physical === 'INT32') return checked((values, into) => decodeInt32(values, perSecond, into));
  return inPlace((loops, address, count) => loops.toSeconds(address, count, perSecond, EARLIEST, LATEST));
}

function decodeInt32({ view, start, count }: PlainValues, perSecond: number, into: Float64Array): void {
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
