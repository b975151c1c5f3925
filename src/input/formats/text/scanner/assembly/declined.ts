import { COLUMNS, RETRIES, ROW_CAPACITY } from './memory';

/** Lists in RETRIES the rows that have NaN in x or y, or in the time or the weight if they are in use. */
export function listDeclined(rows: usize, hasTime: bool, hasWeight: bool): u32 {
  const column = ROW_CAPACITY * 8;
  const third = hasTime ? 2 * column : 0;
  const fourth = hasWeight ? 3 * column : 0;
  let listed: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const at = COLUMNS + row * 8;
    if (!isNaN(load<f64>(at) + load<f64>(at + column) + load<f64>(at + third) + load<f64>(at + fourth))) continue;
    store<u32>(listed++ * 4, u32(row), RETRIES);
  }
  return u32(listed);
}
