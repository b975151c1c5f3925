// The loops of `KeptColumns` in ../validator.ts. Numbers are counts, or addresses of f64 columns and of i32 lists of rows.

/** Lists the rows whose position is NaN or fails `isOnGlobe`, or whose x is `suspectX`. Returns how many. */
export function listSuspects(count: usize, xs: usize, ys: usize, suspectX: f64, rows: usize): usize {
  const suspect = f64x2.splat(suspectX);
  const mostX = f64x2.splat(360);
  const mostY = f64x2.splat(90);
  let listed: usize = 0;
  for (let row: usize = 0; row < count; row += 2) {
    const x = v128.load(xs + row * 8);
    const onGlobe = v128.and(f64x2.le(f64x2.abs(x), mostX), f64x2.le(f64x2.abs(v128.load(ys + row * 8)), mostY));
    const sound = i64x2.bitmask(v128.andnot(onGlobe, f64x2.eq(x, suspect)));
    if (sound === 0b11) continue;
    if ((sound & 0b01) === 0) store<u32>(rows + listed++ * 4, u32(row));
    if ((sound & 0b10) === 0 && row + 1 < count) store<u32>(rows + listed++ * 4, u32(row + 1));
  }
  return listed;
}

/** Closes the gap that each dropped row leaves. The list of them ascends, and has the count of rows as one more entry. */
export function closeGaps(values: usize, dropped: usize, droppedCount: usize): void {
  for (let gap: usize = 0; gap < droppedCount; gap++) {
    const start = usize(load<u32>(dropped + gap * 4)) + 1;
    const end = usize(load<u32>(dropped + gap * 4, 4));
    memory.copy(values + (start - gap - 1) * 8, values + start * 8, (end - start) * 8);
  }
}
