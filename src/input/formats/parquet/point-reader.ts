// Turns the cursors' current batch into points: a column at a time, and then carefully for the rows that lack a value.

import { DAY } from '../../../analysis/calendar.js';
import { type Clock, type Columns, type TimeColumns, usedColumns } from '../../columns/columns.js';
import { RowReader } from '../../columns/row-reader.js';
import { parseNumber } from '../../columns/values/number.js';
import { parseClock } from '../../columns/values/time.js';
import { type TimeParser, timeParser } from '../../columns/values/time-parser.js';
import { codeOfZoneId } from '../../columns/values/zone-id.js';
import { allocateColumns, type RowFaults } from '../../rows/batch.js';
import { cursorFor } from './cursors/choose.js';
import type { Cursor, FillNumbers } from './cursors/cursor.js';
import { BatchFilter } from './filters.js';
import type { ParquetLayout } from './layout.js';
import { BATCH_ROWS } from './pages/leaf-reader.js';
import type { Meaning } from './values/meaning.js';

/** A column read for one meaning, and the numbers that this gave. */
interface Reading {
  cursor: Cursor;
  fill: FillNumbers;
  numbers: Float64Array;
}

/** The row has a value that is neither null nor read. */
const NOT_ONLY_NULLS = 0;

export class PointReader {
  readonly values = allocateColumns(BATCH_ROWS);
  readonly #readings: Reading[] = [];
  /** Where a second column has the time of day, what each of the two gave. */
  #dateAndClock: { dates: Float64Array; clocks: Float64Array; clock: Clock } | undefined;
  /** Rows that lack the same values have the same faults. By a bit for each reading that is null. */
  readonly #faultsOfNulls: (RowFaults | undefined)[] = [];

  static async create(columns: Columns, layout: ParquetLayout): Promise<PointReader> {
    const cursorOf = new Map(usedColumns(columns).map((column) => [column, cursorFor(layout.columns[column])]));
    const filter = columns.filters && (await BatchFilter.create(columns.filters, cursorOf));
    const reader = new PointReader(cursorOf, await RowReader.create({ ...columns, filters: undefined }), filter);
    reader.#addPosition(columns);
    if (columns.time) reader.#addTime(columns.time, await timeParser(columns.time.style));
    if (columns.weight !== undefined) reader.#add(columns.weight, numberMeaning(columns), reader.values.weight);
    return reader;
  }

  private constructor(
    private readonly cursorOf: ReadonlyMap<number, Cursor>,
    private readonly rowReader: RowReader,
    private readonly filter: BatchFilter | undefined,
  ) {}

  get cursors(): Cursor[] {
    return [...this.cursorOf.values()];
  }

  /** Fills `values` with those of the `count` rows that meet the filters. */
  read(count: number): { kept: number; faults: Map<number, RowFaults> } {
    const areComplete = this.#readings.map(({ fill, numbers }) => fill(numbers));
    this.#joinDateAndClock(count);
    const kept = this.filter?.select(count) ?? count;
    const faults = areComplete.every(Boolean) ? new Map() : this.#completeRows(kept);
    this.filter?.closeGaps(this.values, kept);
    return { kept, faults };
  }

  /** Where a kept row was in its batch. */
  rowOf(kept: number): number {
    return this.filter ? this.filter.keptRows[kept] : kept;
  }

  #completeRows(count: number): Map<number, RowFaults> {
    const faults = new Map<number, RowFaults>();
    const { x, y, time, weight } = this.values;
    for (let kept = 0; kept < count; kept++) {
      const row = this.rowOf(kept);
      if (!Number.isNaN(x[row] + y[row] + time[row] + weight[row])) continue;
      const found = this.#complete(row);
      if (found) faults.set(kept, found);
    }
    return faults;
  }

  #add(column: number, meaning: Meaning, numbers: Float64Array): void {
    const cursor = this.cursorOf.get(column) as Cursor;
    this.#readings.push({ cursor, fill: cursor.numbersFor(meaning), numbers });
  }

  #addPosition(columns: Columns): void {
    const { position, names } = columns;
    const { x, y } = this.values;
    if (position.kind === 'two columns') {
      this.#add(position.lon, numberMeaning(columns), x);
      this.#add(position.lat, numberMeaning(columns), y);
    } else if (position.kind === 'one column') {
      this.#add(position.column, { kind: 'coordinate', axis: 0 }, x);
      this.#add(position.column, { kind: 'coordinate', axis: 1 }, y);
    } else {
      // The careful reader takes the column's own name for a repeated header.
      const parse = (text: string) => (text === names?.[position.column] ? Number.NaN : codeOfZoneId(text));
      this.#add(position.column, { kind: 'text', parse }, x);
    }
  }

  #addTime({ column, clock, style }: TimeColumns, parse: TimeParser): void {
    const meaning: Meaning = style.kind === 'epoch' ? { ...style, parse } : { kind: 'time', parse };
    // A pattern describes both columns together.
    if (style.kind === 'parts' || (clock && style.kind === 'pattern')) {
      this.#add(column, { kind: 'careful only' }, this.values.time);
    } else if (!clock) {
      this.#add(column, meaning, this.values.time);
    } else {
      const dates = new Float64Array(BATCH_ROWS);
      const clocks = new Float64Array(BATCH_ROWS);
      this.#add(column, meaning, dates);
      this.#add(clock.column, { kind: 'clock', parse: (text) => parseClock(text, clock.digits) }, clocks);
      this.#dateAndClock = { dates, clocks, clock };
    }
  }

  #joinDateAndClock(count: number): void {
    if (!this.#dateAndClock) return;
    const { dates, clocks, clock } = this.#dateAndClock;
    const { optional, dayShift = 0 } = clock;
    const { time } = this.values;
    for (let row = 0; row < count; row++) {
      if (optional) clocks[row] ||= 0;
      time[row] = Math.floor((dates[row] + dayShift) / DAY) * DAY + clocks[row];
    }
  }

  #complete(row: number): RowFaults | undefined {
    const nulls = this.#nullsIn(row);
    const known = this.#faultsOfNulls[nulls];
    if (known) return known;
    const faults = this.rowReader.complete((column) => this.cursorOf.get(column)?.text(row), this.values, row);
    if (nulls !== NOT_ONLY_NULLS) this.#faultsOfNulls[nulls] = faults;
    return faults;
  }

  #nullsIn(row: number): number {
    let nulls = 0;
    for (let index = 0; index < this.#readings.length; index++) {
      const { cursor, numbers } = this.#readings[index];
      if (!Number.isNaN(numbers[row])) continue;
      if (!cursor.isNull(row)) return NOT_ONLY_NULLS;
      nulls |= 1 << index;
    }
    return nulls;
  }
}

function numberMeaning({ position }: Columns): Meaning {
  return { kind: 'number', parse: (text) => parseNumber(text, position.decimalComma) };
}
