// Tests the cursors' current batch against `--where`, a column at a time.

import type { PointColumns } from '../../../analysis/points.js';
import type { RowFilter } from '../../columns/columns.js';
import { parseNumber } from '../../columns/values/number.js';
import { timeParser } from '../../columns/values/time-parser.js';
import { compares, fieldTest } from '../../rows/row-filter.js';
import type { Cursor } from './cursors/cursor.js';
import { BATCH_ROWS } from './pages/leaf-reader.js';
import type { Meaning } from './values/meaning.js';

/** Moves the rows that meet a filter to the front of `rows`, and returns how many they are. */
type Sieve = (rows: Int32Array, count: number) => number;

export class BatchFilter {
  /** Of the current batch, ascending. */
  readonly keptRows = new Int32Array(BATCH_ROWS);

  static async create(filters: RowFilter[], cursorOf: ReadonlyMap<number, Cursor>): Promise<BatchFilter> {
    const sieves = filters.map((filter) => sieveFor(filter, cursorOf.get(filter.column) as Cursor));
    return new BatchFilter(await Promise.all(sieves));
  }

  private constructor(private readonly sieves: Sieve[]) {}

  /** Fills `keptRows`, and returns how many they are. */
  select(count: number): number {
    for (let row = 0; row < count; row++) this.keptRows[row] = row;
    return this.sieves.reduce((kept, sieve) => sieve(this.keptRows, kept), count);
  }

  closeGaps({ x, y, time, weight }: PointColumns, kept: number): void {
    for (const column of [x, y, time, weight]) {
      for (let row = 0; row < kept; row++) column[row] = column[this.keptRows[row]];
    }
  }
}

async function sieveFor(filter: RowFilter, cursor: Cursor): Promise<Sieve> {
  const meetsText = await fieldTest(filter);
  const fill = cursor.numbersFor(await meaningOf(filter, meetsText));
  const numbers = new Float64Array(BATCH_ROWS);
  const meetsNull = meetsText('');
  const meets = (row: number) => {
    const number = numbers[row];
    if (Number.isNaN(number)) return cursor.isNull(row) ? meetsNull : meetsText(cursor.text(row));
    return filter.kind === 'text' ? number === 1 : compares(number, filter.operator, filter.ranges);
  };
  return (rows, count) => {
    fill(numbers);
    let kept = 0;
    for (let at = 0; at < count; at++) if (meets(rows[at])) rows[kept++] = rows[at];
    return kept;
  };
}

/** Text is read as 1 where it meets the filter, so that each distinct value is tested once. */
async function meaningOf(filter: RowFilter, meetsText: (text: string) => boolean): Promise<Meaning> {
  if (filter.kind === 'text') return { kind: 'text', parse: (text) => Number(meetsText(text)) };
  if (filter.kind === 'number') return { kind: 'number', parse: (text) => parseNumber(text, filter.decimalComma) };
  return { kind: 'time', parse: await timeParser(filter.time.style) };
}
