import type { SeekableFile } from '../file.js';
import type { RowGroup } from '../layout.js';
import type { Meaning } from '../values/meaning.js';

/**
 * Gives a number for each row of the current batch: NaN for a null, and for a value that it is unsure of. Returns true
 * only if it gave no NaN.
 */
export type FillNumbers = (into: Float64Array) => boolean;

/** For a meaning that a column's type does not tell. */
export const leaveToCarefulReader: FillNumbers = (into) => {
  into.fill(Number.NaN);
  return false;
};

/** Moves through a column a batch of rows at a time. A batch can be had as numbers, and any row of it as text. */
export interface Cursor {
  start(file: SeekableFile, group: RowGroup): void;
  /** The most rows that the next batch can have. Asking ends the current batch. */
  available(): number;
  advance(rows: number): void;
  /** A column can be read for several meanings at once. */
  numbersFor(meaning: Meaning): FillNumbers;
  isNull(row: number): boolean;
  /** Empty for a null. */
  text(row: number): string;
  close(): void;
}

/** Moves cursors through a row group in step, and yields the number of rows in each batch. */
export function* batchesOf(
  file: SeekableFile,
  cursors: Cursor[],
  group: RowGroup,
  mostRows = group.rows,
): Generator<number> {
  for (const cursor of cursors) cursor.start(file, group);
  for (let left = Math.min(group.rows, mostRows); left > 0; ) {
    let rows = left;
    for (const cursor of cursors) rows = Math.min(rows, cursor.available());
    if (rows === 0) throw new Error('a column ends before its rows do');
    for (const cursor of cursors) cursor.advance(rows);
    left -= rows;
    yield rows;
  }
}
