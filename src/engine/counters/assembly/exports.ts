// The inner loops of counting, which take a quarter of the time here that they take in
// JavaScript. The caller lays the memory out and passes addresses. Each loop gives every point a cell number, and
// `tally` counts the numbers afterwards, so that no count has to wait for its address.

export { addBins, takeBins } from './bins';
export { addToCells, findCells, keepPeriod } from './window';

/** Adding this to a whole number below 2^31 leaves that number in the double's low 32 bits. */
const TO_INTEGER: f64 = 6_755_399_441_055_744;

const SECONDS_PER_DAY: f64 = 86_400;
const DAYS_IN_MONTH: u32 = 31;
const BOTH_LANES: i32 = 0b11;

/**
 * Notes `floor((value - origin) / size + nudge)` of each value as an i32: its column, row, step or bin. Takes two at a
 * time, and so one too many of an odd count.
 */
export function findIndexes(count: usize, values: usize, origin: f64, size: f64, nudge: f64, indexes: usize): void {
  const origins = f64x2.splat(origin);
  const sizes = f64x2.splat(size);
  const nudges = f64x2.splat(nudge);
  const toInteger = f64x2.splat(TO_INTEGER);
  for (let at: usize = 0; at < count * 4; at += 8) {
    const scaled = f64x2.div(f64x2.sub(v128.load(values + 2 * at), origins), sizes);
    const two = f64x2.add(f64x2.floor(f64x2.add(scaled, nudges)), toInteger);
    v128.store64_lane(indexes + at, v128.shuffle<i32>(two, two, 0, 2, 0, 2), 0);
  }
}

/** Notes the i32 that `table` has for each code, which is a whole f64. Takes two at a time, so it adds a code 0 at the end. */
export function lookUp(count: usize, codes: usize, table: usize, values: usize): void {
  store<f64>(codes + count * 8, 0);
  for (const end = codes + count * 8; codes < end; codes += 16, values += 8) {
    const two = f64x2.add(v128.load(codes), f64x2.splat(TO_INTEGER));
    const first = v128.load32_zero(table + i32x4.extract_lane(two, 0) * 4);
    v128.store64_lane(values, v128.load32_lane(table + i32x4.extract_lane(two, 2) * 4, first, 1), 0);
  }
}

/** Counts are doubles, and so exact far beyond 2^32. */
export function tally(count: usize, cells: usize, counts: usize): void {
  for (const end = cells + count * 4; cells < end; cells += 4) {
    const at = counts + (load<u32>(cells) << 3);
    store<f64>(at, load<f64>(at) + 1);
  }
}

/**
 * Sets each cell to `stride` times its old number, plus the slab of its value. `axis` holds the f64s `min`, `scale`
 * and the last step; `lookup` an i32 per step; `cuts` ascending f64s. See analysis/count-in-rectangles.ts.
 */
export function addSlabs(
  count: usize,
  values: usize,
  axis: usize,
  lookup: usize,
  cuts: usize,
  stride: u32,
  cells: usize,
): void {
  const min = v128.load64_splat(axis);
  const scale = v128.load64_splat(axis, 8);
  const lastStep = v128.load64_splat(axis, 16);
  const toInteger = f64x2.splat(TO_INTEGER);
  for (const end = values + count * 8; values < end; values += 8, cells += 4) {
    const value = v128.load64_splat(values);
    const unclamped = f64x2.mul(f64x2.sub(value, min), scale);
    const clamped = f64x2.pmin(f64x2.pmax(f64x2.splat(0), unclamped), lastStep);
    const step = i32x4.extract_lane(f64x2.add(f64x2.floor(clamped), toInteger), 0);
    let slab = load<u32>(lookup + (step << 2));
    // A step rarely holds more than one cut, and passing the first needs no branch.
    slab += u32(load<f64>(values) >= load<f64>(cuts + (slab << 3)));
    while (load<f64>(values) >= load<f64>(cuts + (slab << 3))) slab++;
    store<u32>(cells, load<u32>(cells) * stride + slab);
  }
}

/**
 * Numbers the cells of a box by column, row and day of the month, from 1, and gives points outside it cell 0. `grid`
 * holds pairs of f64s, for x and y: the cell size, the nudge, the first cell, and how many cells there are.
 *
 * `daysOfMonth` has a byte for each day since 1970, before it too, which is 0 until the caller has filled it in.
 * Returns how many points are done: fewer than `count` at such a day.
 */
export function numberDayCells(
  from: usize,
  count: usize,
  xs: usize,
  ys: usize,
  times: usize,
  grid: usize,
  daysOfMonth: usize,
  cells: usize,
): usize {
  const size = v128.load(grid);
  const nudge = v128.load(grid, 16);
  const first = v128.load(grid, 32);
  const extent = v128.load(grid, 48);
  const rows = u32(load<f64>(grid, 56));
  for (let i = from; i < count; i++) {
    // x is in the first lane and y in the second.
    const position = v128.load64_lane(ys + i * 8, v128.load64_zero(xs + i * 8), 1);
    const cell = f64x2.sub(f64x2.floor(f64x2.add(f64x2.div(position, size), nudge)), first);
    let number: u32 = 0;
    const inRange = v128.and(f64x2.ge(cell, f64x2.splat(0)), f64x2.lt(cell, extent));
    if (i64x2.bitmask(inRange) === BOTH_LANES) {
      const wholeDays = floor(load<f64>(times + i * 8) / SECONDS_PER_DAY);
      const day = i32(reinterpret<i64>(wholeDays + TO_INTEGER));
      const dayOfMonth = u32(load<u8>(daysOfMonth + day));
      if (dayOfMonth === 0) return i;
      const whole = f64x2.add(cell, f64x2.splat(TO_INTEGER));
      const column = u32(i32x4.extract_lane(whole, 0));
      const row = u32(i32x4.extract_lane(whole, 2));
      number = (column * rows + row) * DAYS_IN_MONTH + dayOfMonth;
    }
    store<u32>(cells + i * 4, number);
  }
  return count;
}

/** Moves the sums above 0 to the front. Notes each one's step, from 1, in `steps`, and each series' end in `ends`. */
export function packSeries(count: usize, length: i32, sums: usize, steps: usize, ends: usize): void {
  let from = sums;
  let packed: usize = 0;
  for (let series: usize = 0; series < count; series++) {
    for (let step = 0; step < length; step++, from += 8) {
      const sum = load<f64>(from);
      if (sum === 0) continue;
      store<f64>(sums + packed * 8, sum);
      store<i32>(steps + packed * 4, step + 1);
      packed++;
    }
    store<u32>(ends + series * 4, u32(packed));
  }
}
