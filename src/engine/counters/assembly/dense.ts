// The loops of ../dense-tally.ts. A point's cell number is a double here, so that NaN can stand for a point outside.

import { TO_INTEGER } from './integers';

/**
 * Sets each number to `extent` times what it was, plus its value's index along one axis, counted from `first`. Takes two
 * points at a time, and so one too many where their count is odd.
 */
export function addAxis(
  count: usize,
  values: usize,
  origin: f64,
  size: f64,
  nudge: f64,
  first: f64,
  extent: f64,
  numbers: usize,
): void {
  const origins = f64x2.splat(origin);
  const sizes = f64x2.splat(size);
  const nudges = f64x2.splat(nudge);
  const firsts = f64x2.splat(first);
  const extents = f64x2.splat(extent);
  for (let at: usize = 0; at < count * 8; at += 16) {
    const scaled = f64x2.div(f64x2.sub(v128.load(values + at), origins), sizes);
    const index = f64x2.sub(f64x2.floor(f64x2.add(scaled, nudges)), firsts);
    const inRange = v128.and(f64x2.ge(index, f64x2.splat(0)), f64x2.lt(index, extents));
    const number = f64x2.add(f64x2.mul(v128.load(numbers + at), extents), index);
    // A double whose bits are all set is NaN.
    v128.store(numbers + at, v128.or(number, v128.not(inRange)));
  }
}

/** Adds each weight to its cell's sum. Lists the points that are outside or weigh nothing, and returns how many. */
export function addWeights(count: usize, numbers: usize, weights: usize, sums: usize, missed: usize): usize {
  let missedCount: usize = 0;
  for (let point: usize = 0; point < count; point++) {
    const number = load<f64>(numbers + point * 8);
    const weight = load<f64>(weights + point * 8);
    if (number >= 0 && weight > 0) {
      const at = sums + (u32(reinterpret<i64>(number + TO_INTEGER)) << 3);
      store<f64>(at, load<f64>(at) + weight);
    } else {
      store<u32>(missed + missedCount * 4, u32(point));
      missedCount++;
    }
  }
  return missedCount;
}

/** Widens the two f64s at `range` to hold the values of the points that are inside. */
export function widenRange(count: usize, numbers: usize, values: usize, range: usize): void {
  let least = load<f64>(range);
  let most = load<f64>(range, 8);
  for (let at: usize = 0; at < count * 8; at += 8) {
    const value = load<f64>(values + at);
    if (value >= least && value <= most) continue;
    if (isNaN(load<f64>(numbers + at))) continue;
    least = min(least, value);
    most = max(most, value);
  }
  store<f64>(range, least);
  store<f64>(range, most, 8);
}

/** Moves the sums above 0 to the front. Notes each one's step in `steps`, and in `ends` where each series then ends. */
export function packSeries(count: usize, length: i32, firstStep: i32, sums: usize, steps: usize, ends: usize): void {
  let from = sums;
  let packed: usize = 0;
  for (let series: usize = 0; series < count; series++) {
    for (let step = 0; step < length; step++, from += 8) {
      const sum = load<f64>(from);
      if (sum === 0) continue;
      store<f64>(sums + packed * 8, sum);
      store<i32>(steps + packed * 4, firstStep + step);
      packed++;
    }
    store<u32>(ends + series * 4, u32(packed));
  }
}
