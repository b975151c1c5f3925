// The loop of ../window.ts. An entry is an i32 each in `points`, `columns` and `rows`. Its point has an i32 in `steps`,
// and an f64 each in `times` and `weights`.

/** Pairs of i32s, by a step's last bits: the step, and the address of its sums, or 0 if it has none. */
const RECENT_STEPS: i32 = 1 << 14;

/**
 * Adds the entries from `first` on to their cells. Those that have none, or weigh nothing, are appended to `missed`,
 * which starts with its length. `box` holds the first column and row, and how many there are. `limits` holds the
 * period's two ends, and then the earliest and the latest time so far.
 *
 * Returns how many entries are done: fewer than `count` at a step that `recent` lacks.
 */
export function addToWindow(
  first: usize,
  count: usize,
  points: usize,
  columns: usize,
  rows: usize,
  steps: usize,
  times: usize,
  weights: usize,
  box: usize,
  limits: usize,
  recent: usize,
  missed: usize,
): usize {
  const firstColumn = load<u32>(box);
  const firstRow = load<u32>(box, 4);
  const columnCount = load<u32>(box, 8);
  const rowCount = load<u32>(box, 12);
  const from = load<f64>(limits);
  const to = load<f64>(limits, 8);
  let earliest = load<f64>(limits, 16);
  let latest = load<f64>(limits, 24);
  let entry = first;
  for (; entry < count; entry++) {
    const point = usize(load<u32>(points + entry * 4));
    const column = load<u32>(columns + entry * 4) - firstColumn;
    const row = load<u32>(rows + entry * 4) - firstRow;
    const time = load<f64>(times + point * 8);
    const weight = load<f64>(weights + point * 8);

    if (column < columnCount && row < rowCount && weight > 0 && !(time < from || time >= to)) {
      const step = load<i32>(steps + point * 4);
      const known = recent + (step & (RECENT_STEPS - 1)) * 8;
      if (load<i32>(known) !== step) break;
      const sums = usize(load<u32>(known, 4));
      if (sums !== 0) {
        const cell = sums + (column * rowCount + row) * 8;
        store<f64>(cell, load<f64>(cell) + weight);
        if (time < earliest) earliest = time;
        if (time > latest) latest = time;
        continue;
      }
    }
    const length = load<u32>(missed) + 1;
    store<u32>(missed, length);
    store<u32>(missed + length * 4, u32(entry));
  }
  store<f64>(limits, earliest, 16);
  store<f64>(limits, latest, 24);
  return entry;
}
