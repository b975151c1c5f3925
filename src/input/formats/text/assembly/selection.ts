// Drops the rows that a filter refuses, before their position and time are read.

import { byteAt, COLUMNS, CURSORS, RETRIES, ROW_CAPACITY, ROW_ENDS, SELECTED, SPACE, VERDICTS } from './memory';

/** Where a value can lie beside a range, as bits. */
export const BELOW: u32 = 1;
export const WITHIN: u32 = 2;
export const ABOVE: u32 = 4;

/** Multiplies the verdicts of the rows from `row` up to `rows` by those of one more filter. */
export function applyVerdicts(row: usize, rows: usize, verdicts: usize): void {
  for (let entry = row * 8; entry < rows * 8; entry += 8) {
    store<f64>(entry, load<f64>(entry, VERDICTS) * load<f64>(verdicts + entry), VERDICTS);
  }
}

/** From `row` on, drops the rows whose value is on none of the `sides`. Returns the first that has NaN, or else `rows`. */
export function applyRange(row: usize, rows: usize, values: usize, least: f64, most: f64, sides: u32): usize {
  for (; row < rows; row++) {
    const value = load<f64>(values + row * 8);
    if (isNaN(value)) break;
    const passes = (sides >> (u32(value >= least) + u32(value > most))) & 1;
    store<f64>(row * 8, load<f64>(row * 8, VERDICTS) * f64(passes), VERDICTS);
  }
  return row;
}

function isBlank(row: usize, delimiter: u32): bool {
  const end = usize(load<u32>(row * 4, ROW_ENDS + 4));
  for (let at = usize(load<u32>(row * 4, ROW_ENDS)) + 1; at < end; at++) {
    if (byteAt(at) > SPACE && byteAt(at) !== delimiter) return false;
  }
  return true;
}

/**
 * Lists in SELECTED the rows whose verdict is not 0, moves their verdicts up alike, and returns how many there are.
 * Blank rows, and those whose fields were not found, stay for the careful reader.
 */
export function selectRows(rows: usize, delimiter: u32): u32 {
  let selected: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const verdict = load<f64>(row * 8, VERDICTS);
    const isUnusual = load<i32>(row * 4, CURSORS) < 0 || inline.always(isBlank(row, delimiter));
    store<u32>(selected * 4, u32(row), SELECTED);
    store<f64>(selected * 8, verdict, VERDICTS);
    selected += usize(verdict !== 0) | usize(isUnusual);
  }
  return u32(selected);
}

/** Leaves only the selected rows in a table of spans. */
export function keepSelected(selected: usize, spans: usize): void {
  for (let index: usize = 0; index < selected; index++) {
    const row = usize(load<u32>(index * 4, SELECTED));
    store<u64>(spans + index * 8, load<u64>(spans + row * 8));
  }
}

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
