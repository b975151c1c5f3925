import { COLUMNS, RETRIES, ROW_CAPACITY } from './memory';

/** Lists in RETRIES the rows that have NaN in x or y, or in the time or the weight if they are in use. */
export function listDeclined(rows: usize, hasTime: bool, hasWeight: bool): u32 {
  const columnBytes = ROW_CAPACITY * 8;
  // A column that is not in use is read as x once more, which spares the loop a branch.
  const timeOffset = hasTime ? 2 * columnBytes : 0;
  const weightOffset = hasWeight ? 3 * columnBytes : 0;
  let listed: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const at = COLUMNS + row * 8;
    if (!isNaN(load<f64>(at) + load<f64>(at + columnBytes) + load<f64>(at + timeOffset) + load<f64>(at + weightOffset)))
      continue;
    store<u32>(listed++ * 4, u32(row), RETRIES);
  }
  return u32(listed);
}
