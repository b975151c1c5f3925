// The inner loops of reading Parquet. The caller lays the memory out, and leaves 64 spare bytes after the input and
// after the output, so that a loop can take 16 bytes at a time without minding the end.

import { FAILED } from './unpack';

export { unpackLz4, unpackSnappy } from './unpack';

const NANOSECONDS: f64 = 1e9;
/** A second is a multiple of 512 nanoseconds. Without the bits below, a count fits a double and is not rounded up. */
const WHOLE_NANOSECOND_BITS: i64 = ~511;

/** Gives the f64 for each u32 index. */
export function lookUp(dictionary: usize, size: u32, indices: usize, count: usize, output: usize): i32 {
  for (const end = indices + count * 4; indices < end; indices += 4, output += 8) {
    const index = load<u32>(indices);
    if (index >= size) return FAILED;
    store<u64>(output, load<u64>(dictionary + (index << 3)));
  }
  return 0;
}

/** Turns i64s into f64 seconds in place, or into NaN outside the calendar. Returns whether none is NaN. */
export function toSeconds(values: usize, count: usize, perSecond: f64, earliest: f64, latest: f64): bool {
  const keptBits: i64 = perSecond === NANOSECONDS ? WHOLE_NANOSECOND_BITS : -1;
  const divisor = f64x2.splat(perSecond);
  const least = f64x2.splat(earliest);
  const most = f64x2.splat(latest);
  const end = values + count * 8;
  let allValid = i64x2.splat(-1);
  store<i64>(end, 0);
  for (; values < end; values += 16) {
    const first = f64x2.splat(f64(load<i64>(values) & keptBits));
    const pair = f64x2.replace_lane(first, 1, f64(load<i64>(values, 8) & keptBits));
    const seconds = f64x2.floor(f64x2.div(pair, divisor));
    const isValid = v128.and(f64x2.ge(seconds, least), f64x2.le(seconds, most));
    // A double with all bits set is NaN.
    v128.store(values, v128.or(seconds, v128.not(isValid)));
    allValid = v128.and(allValid, isValid);
  }
  return i64x2.all_true(allValid);
}

/** Turns infinite f64s into NaN in place. Returns whether none is NaN. */
export function clearInfinities(values: usize, count: usize): bool {
  const end = values + count * 8;
  let allValid = i64x2.splat(-1);
  store<f64>(end, 0);
  for (; values < end; values += 16) {
    const pair = v128.load(values);
    const difference = f64x2.sub(pair, pair);
    const isValid = f64x2.eq(difference, difference);
    v128.store(values, v128.or(pair, v128.not(isValid)));
    allValid = v128.and(allValid, isValid);
  }
  return i64x2.all_true(allValid);
}

/** A run is three u32s: its length, whether it is bit-packed, and its first bit in `bytes` or else its one number. */
export function expandRuns(runs: usize, runCount: usize, bytes: usize, width: u32, output: usize): void {
  const mask = ((<u64>1) << width) - 1;
  for (const runsEnd = runs + runCount * 12; runs < runsEnd; runs += 12) {
    const end = output + (load<u32>(runs) << 2);
    if (load<u32>(runs, 4) === 0) {
      const repeated = i32x4.splat(load<u32>(runs, 8));
      for (; output < end; output += 16) v128.store(output, repeated);
    } else {
      for (let bit = load<u32>(runs, 8); output < end; output += 8, bit += 2 * width) {
        const next = bit + width;
        store<u32>(output, u32((load<u64>(bytes + (bit >> 3)) >> (bit & 7)) & mask));
        store<u32>(output, u32((load<u64>(bytes + (next >> 3)) >> (next & 7)) & mask), 4);
      }
    }
    output = end;
  }
}
