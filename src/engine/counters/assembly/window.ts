// The loops of ../window.ts. An entry is an i32 each in `columns`, `rows`, `steps` and `cells`, and an f64 each in
// `times` and `weights`. Its cell is an offset into the sums of its step.

/** Pairs of i32s, by a step's last bits: the step, and the address of its sums, or 0 if it has none. */
const RECENT_STEPS: i32 = 1 << 14;
/** All bits are set, as in the mask of a comparison. */
const NO_CELL: i32 = -1;

/** Notes each entry's cell, four at a time. `box` holds the first column and row, and how many there are. */
export function findCells(count: usize, columns: usize, rows: usize, box: usize, cells: usize): void {
  const firstColumn = v128.load32_splat(box);
  const firstRow = v128.load32_splat(box, 4);
  const columnCount = v128.load32_splat(box, 8);
  const rowCount = v128.load32_splat(box, 12);
  for (let at: usize = 0; at < count * 4; at += 16) {
    const column = i32x4.sub(v128.load(columns + at), firstColumn);
    const row = i32x4.sub(v128.load(rows + at), firstRow);
    const offset = i32x4.shl(i32x4.add(i32x4.mul(column, rowCount), row), 3);
    const isOutside = v128.or(i32x4.ge_u(column, columnCount), i32x4.ge_u(row, rowCount));
    v128.store(cells + at, v128.or(offset, isOutside));
  }
}

/**
 * Clears the cell of each entry that lies outside the period, two at a time. `limits` holds the period's two ends, and
 * then the earliest and the latest time of any entry that kept its cell.
 */
export function keepPeriod(count: usize, times: usize, limits: usize, cells: usize): void {
  const from = v128.load64_splat(limits);
  const to = v128.load64_splat(limits, 8);
  let earliest = v128.load64_splat(limits, 16);
  let latest = v128.load64_splat(limits, 24);
  store<i32>(cells + count * 4, NO_CELL);
  for (let at: usize = 0; at < count * 4; at += 8) {
    const time = v128.load(times + 2 * at);
    const isOutside = v128.not(v128.and(f64x2.ge(time, from), f64x2.lt(time, to)));
    const cell = v128.or(v128.load32x2_s(cells + at), isOutside);
    v128.store64_lane(cells + at, v128.shuffle<i32>(cell, cell, 0, 2, 0, 2), 0);
    // With all bits set, a time is NaN, which is neither earlier nor later.
    const keptTime = v128.or(time, v128.shuffle<i32>(cell, cell, 1, 1, 3, 3));
    earliest = f64x2.pmin(earliest, keptTime);
    latest = f64x2.pmax(latest, keptTime);
  }
  store<f64>(limits, min(f64x2.extract_lane(earliest, 0), f64x2.extract_lane(earliest, 1)), 16);
  store<f64>(limits, max(f64x2.extract_lane(latest, 0), f64x2.extract_lane(latest, 1)), 24);
}

/**
 * Adds the entries from `first` on to their cells. Those that have none, or weigh nothing, are appended to `missed`,
 * which starts with its length. Returns how many entries are done: fewer than `count` at a step that `recent` lacks.
 */
export function addToCells(
  first: usize,
  count: usize,
  cells: usize,
  steps: usize,
  weights: usize,
  recent: usize,
  missed: usize,
): usize {
  for (let entry = first; entry < count; entry++) {
    const cell = load<i32>(cells + entry * 4);
    const weight = load<f64>(weights + entry * 8);
    if (cell !== NO_CELL && weight > 0) {
      const step = load<i32>(steps + entry * 4);
      const known = recent + (step & (RECENT_STEPS - 1)) * 8;
      if (load<i32>(known) !== step) return entry;
      const sums = usize(load<u32>(known, 4));
      if (sums !== 0) {
        store<f64>(sums + cell, load<f64>(sums + cell) + weight);
        continue;
      }
    }
    const length = load<u32>(missed) + 1;
    store<u32>(missed, length);
    store<u32>(missed + length * 4, u32(entry));
  }
  return count;
}
