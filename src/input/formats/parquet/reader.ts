// Reads the points of a Parquet file, a row group at a time.

import type { PointColumns } from '../../../analysis/geometry/points.js';
import { DAY } from '../../../base/calendar.js';
import {
  type Amounts,
  type Clock,
  type Columns,
  type RowFilter,
  type TimeColumns,
  usedColumns,
} from '../../columns/columns.js';
import { compares, type FieldTest, fieldTest } from '../../columns/filters.js';
import { timeParser } from '../../columns/time-style.js';
import { parseAmount, parseNumber } from '../../columns/values/number.js';
import { HAS_CLOCK, parseClock } from '../../columns/values/time.js';
import { codeOfZoneId } from '../../columns/values/zone-id.js';
import { allocateColumns, clearRow, type RawBatch, type RowFaults, rawBatch } from '../../rows/batch.js';
import { RowReader, undecidedBy } from '../../rows/row-reader.js';
import { Pipe } from '../../sources/pipe.js';
import type { FormatReader, Part, PointFile } from '../format.js';
import { batchesOf, type Cursor, cursorFor, type FillNumbers } from './cursors.js';
import { blameFile, SeekableFile } from './file.js';
import type { ParquetLayout } from './footer.js';
import { inspectParquet } from './inspect.js';
import { BATCH_ROWS } from './leaf-reader.js';
import type { Meaning } from './meaning.js';
import { OtherColumns } from './other-columns.js';

/** A thread reads a file in many parts, each of which takes over the buffers and caches of the one before. */
let idle: { pointFile: PointFile; points: PointReader } | undefined;

/** Reads the row groups from `from` up to `to`, and of each only the columns in use. */
export const reader: FormatReader<ParquetLayout> = {
  inspect: inspectParquet,
  divide: ({ layout }) => Array.from({ length: layout.rowGroups.length - 1 }, (_, index) => index + 1),
  read: readParquet,
  openPolygons: async (content) => (await import('./polygons.js')).openPolygons(content),
};

async function* readParquet({ file: pointFile, from, to }: Part<ParquetLayout>): AsyncGenerator<RawBatch> {
  const { source, layout } = pointFile;
  const bytesPerRow = source instanceof Pipe ? 0 : source.size / layout.rows;
  const reusable = idle?.pointFile === pointFile ? idle.points : undefined;
  idle = undefined;
  const points = reusable ?? (await PointReader.create(pointFile.columns, layout));
  const { cursors } = points;
  const file = await SeekableFile.open(source);
  const others = new OtherColumns(source.name, file);
  let line = 0;
  try {
    for (let group = from; group < Math.min(to, layout.rowGroups.length); group++) {
      const groupLine = line;
      for (const count of batchesOf(file, cursors, layout.rowGroups[group])) {
        const { kept, faults } = points.read(count);
        const firstLine = line;
        line += count;
        const lineOf = (row: number) => firstLine + points.rowOf(row);
        const fieldsOf = (row: number) => (column: number) =>
          points.text(row, column) ?? others.text(column, group, lineOf(row) - groupLine);
        const bytes = Math.round(count * bytesPerRow);
        yield rawBatch(points.values, kept, faults, { lineOf, fieldsOf }, line, bytes, count - kept);
      }
    }
    if (to < layout.rowGroups.length) idle = { pointFile, points };
  } catch (error) {
    throw blameFile(source.name, error);
  } finally {
    for (const cursor of cursors) cursor.close();
    others.close();
    file.close();
  }
}

/** A column read for one meaning, and the numbers that this gave. */
interface Reading {
  cursor: Cursor;
  fill: FillNumbers;
  numbers: Float64Array;
}

/** The row has a value that is neither null nor read. */
const NOT_ONLY_NULLS = 0;

class PointReader {
  readonly values = allocateColumns(BATCH_ROWS);
  readonly #readings: Reading[] = [];
  /** Where a second column has the time of day, what each of the two gave. */
  #dateAndClock: { dates: Float64Array; clocks: Float64Array; clock: Clock } | undefined;
  /** Rows that lack the same values have the same faults. By a bit for each reading that is null. */
  readonly #faultsOfNulls: (RowFaults | undefined)[] = [];

  static async create(columns: Columns, layout: ParquetLayout): Promise<PointReader> {
    const cursorOf = new Map(usedColumns(columns).map((column) => [column, cursorFor(layout.columns[column])]));
    const filter = columns.filters && (await BatchFilter.create(columns, cursorOf));
    const reader = new PointReader(cursorOf, await RowReader.create({ ...columns, filters: undefined }), filter);
    reader.#addPosition(columns);
    const { time, weight } = columns;
    if (time) reader.#addTime(time, await timeMeaning(time));
    if (weight) reader.#add(weight.column, amountMeaning(weight), reader.values.weight);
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
    return { kept, faults: this.filter?.withUndecided(faults, this.values, kept) ?? faults };
  }

  /** Where a kept row was in its batch. */
  rowOf(kept: number): number {
    return this.filter ? this.filter.keptRows[kept] : kept;
  }

  /** Of a kept row. Nothing if the column is not in use. */
  text(kept: number, column: number): string | undefined {
    return this.cursorOf.get(column)?.text(this.rowOf(kept));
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
      const meaning: Meaning = { kind: 'number', parse: (text) => parseNumber(text, position.decimalComma) };
      this.#add(position.lon, meaning, x);
      this.#add(position.lat, meaning, y);
    } else if (position.kind === 'one column') {
      this.#add(position.column, { kind: 'coordinate', axis: 0 }, x);
      this.#add(position.column, { kind: 'coordinate', axis: 1 }, y);
    } else {
      // The careful reader takes the column's own name for a repeated header.
      const parse = (text: string) => (text === names?.[position.column] ? Number.NaN : codeOfZoneId(text));
      this.#add(position.column, { kind: 'text', parse }, x);
    }
  }

  #addTime({ column, clock, style, zone }: TimeColumns, meaning: Meaning): void {
    // A pattern describes both columns together, and so does a time of day with an offset.
    if (style.kind === 'parts' || (clock && (style.kind === 'pattern' || zone))) {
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

function amountMeaning({ decimalComma }: Amounts): Meaning {
  return { kind: 'number', parse: (text) => parseAmount(text, decimalComma) };
}

async function timeMeaning(time: TimeColumns): Promise<Meaning> {
  const { style, zone, needsClock } = time;
  const parseAny = await timeParser(time);
  const parse = needsClock ? (text: string) => (HAS_CLOCK.test(text) ? parseAny(text) : Number.NaN) : parseAny;
  return { kind: 'time', parse, zone, perSecond: style.kind === 'epoch' ? style.perSecond : undefined };
}

// Tests the cursors' current batch against `--where`, a column at a time.

/** Moves the rows that meet a filter to the front of `rows`, and returns how many they are. */
type Sieve = (rows: Int32Array, count: number) => number;

class BatchFilter {
  /** Of the current batch, ascending. */
  readonly keptRows = new Int32Array(BATCH_ROWS);

  /** By row of the current batch. Such a row passes the sieves, to be counted by whoever takes it. */
  readonly #undecided = new Map<number, RowFaults>();
  readonly #sieves: Sieve[] = [];

  static async create({ filters = [], names }: Columns, cursorOf: ReadonlyMap<number, Cursor>): Promise<BatchFilter> {
    const batchFilter = new BatchFilter();
    for (const filter of filters) {
      const onUndecided = (row: number, text: string) =>
        batchFilter.#undecided.set(row, undecidedBy(filter, text, names));
      batchFilter.#sieves.push(await sieveFor(filter, cursorOf.get(filter.column) as Cursor, onUndecided));
    }
    return batchFilter;
  }

  /** Fills `keptRows`, and returns how many they are. */
  select(count: number): number {
    for (let row = 0; row < count; row++) this.keptRows[row] = row;
    this.#undecided.clear();
    return this.#sieves.reduce((kept, sieve) => sieve(this.keptRows, kept), count);
  }

  /** Once the gaps are closed. Faults go in the order of their rows. */
  withUndecided(faults: Map<number, RowFaults>, values: PointColumns, kept: number): Map<number, RowFaults> {
    if (this.#undecided.size === 0) return faults;
    const all = new Map<number, RowFaults>();
    for (let row = 0; row < kept; row++) {
      const undecided = this.#undecided.get(this.keptRows[row]);
      if (undecided) clearRow(values, row);
      const found = undecided ?? faults.get(row);
      if (found) all.set(row, found);
    }
    return all;
  }

  closeGaps({ x, y, time, weight }: PointColumns, kept: number): void {
    for (const column of [x, y, time, weight]) {
      for (let row = 0; row < kept; row++) column[row] = column[this.keptRows[row]];
    }
  }
}

async function sieveFor(
  filter: RowFilter,
  cursor: Cursor,
  onUndecided: (row: number, text: string) => void,
): Promise<Sieve> {
  const meetsText = await fieldTest(filter);
  const fill = cursor.numbersFor(await meaningOf(filter, meetsText));
  const numbers = new Float64Array(BATCH_ROWS);
  const meetsNull = meetsText('');
  const meets = (row: number) => {
    const number = numbers[row];
    if (!Number.isNaN(number))
      return filter.kind === 'text' ? number === 1 : compares(number, filter.operator, filter.ranges);
    const verdict = cursor.isNull(row) ? meetsNull : meetsText(cursor.text(row));
    if (verdict === undefined) onUndecided(row, cursor.text(row));
    return verdict ?? true;
  };
  return (rows, count) => {
    fill(numbers);
    let kept = 0;
    for (let at = 0; at < count; at++) if (meets(rows[at])) rows[kept++] = rows[at];
    return kept;
  };
}

/** Text is read as 1 where it meets the filter, so that each distinct value is tested once. */
async function meaningOf(filter: RowFilter, meetsText: FieldTest): Promise<Meaning> {
  if (filter.kind === 'text') return { kind: 'text', parse: (text) => Number(meetsText(text)) };
  return filter.kind === 'number' ? amountMeaning(filter) : timeMeaning(filter.time);
}
