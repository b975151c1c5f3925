// Drives the WebAssembly of ./assembly, the fast reader of text.

import type { PointColumns } from '../../../analysis/geometry/points.js';
import { HOUR } from '../../../base/calendar.js';
import { ZoneClock } from '../../../base/time-zone.js';
import { instantiate } from '../../../base/wasm.js';
import { type Columns, type DateParts, type Position, type TimeColumns, usedColumns } from '../../columns/columns.js';
import type { FieldTest } from '../../columns/filters.js';
import { offsetInStyle } from '../../columns/time-style.js';
import { parseMonth } from '../../columns/values/date-parts.js';
import { type DateOrder, fromDayNumber, fromEpoch, parseTime } from '../../columns/values/time.js';
import { codeOfZoneId } from '../../columns/values/zone-id.js';
import { declineMidnights, type FieldAt } from '../../rows/batch.js';
import { CR, type Dialect } from './records.js';
import { Fields, MONTH_KEY, Selection, type WasmExports, ZONE_ID_KEY } from './scanner-fields.js';

/** The WebAssembly reads whole blocks, and a little beyond a field. */
const PADDING = Buffer.alloc(160, 'x');
const ORDER_CODES = { 'month first': 'MONTH_FIRST', 'day first': 'DAY_FIRST', unsettled: 'UNSETTLED' } as const;
const NO_ORDER_CODE = 0;
const COMMA = 0x2c;
const DOT = 0x2e;
const NO_SPANS = 0;
/** The dashes of a date alone must not pass for the sign of an offset. */
const SHORTEST_WITH_OFFSET = { time: 'yyyy-MM-dd '.length, clock: 'H:mmZ'.length };

const NO_ROWS = new Int32Array(0);

const idle: Scanner[] = [];

function markOf({ decimalComma }: { decimalComma: boolean }): number {
  return decimalComma ? COMMA : DOT;
}

/** The fast reader: text goes into `bytes`, and `scan` turns the rows that it is sure of into `values`. */
export class Scanner {
  readonly #wasm = instantiate<WasmExports>('scanner.wasm');
  /** All of the WebAssembly's memory, so that an address is an index. */
  readonly bytes = Buffer.from(this.#wasm.memory.buffer);
  readonly textStart = this.#wasm.TEXT.value;
  readonly textLimit = this.textStart + this.#wasm.TEXT_CAPACITY.value - PADDING.length;
  readonly values: PointColumns;
  /** How many rows of the last scan the filters kept. `values`, `declined` and `field` know only those. */
  kept = 0;
  /** The rows in which the last scan left NaN. */
  declined: Int32Array = NO_ROWS;

  readonly #rowEnds: Int32Array;
  readonly #cursors: Int32Array;
  readonly #retries: Int32Array;
  readonly #offsets: Float64Array;
  readonly #selection: Selection;
  readonly #fields = new Fields(this.#wasm, this.bytes);
  /** By column. */
  #templates: TimeTemplate[] = [];

  /** Scanners are reused, for one reading may be paused while another runs. */
  static take(dialect: Dialect, columns: Columns, filterTests: FieldTest[] = []): Scanner {
    const scanner = idle.pop() ?? new Scanner(dialect, columns, filterTests);
    scanner.#templates = [];
    scanner.#wasm.clearFieldCache();
    scanner.dialect = dialect;
    scanner.columns = columns;
    scanner.filterTests = filterTests;
    scanner.#fields.columns = usedColumns(columns);
    return scanner;
  }

  private constructor(
    private dialect: Dialect,
    private columns: Columns,
    private filterTests: FieldTest[],
  ) {
    const wasm = this.#wasm;
    const { buffer } = wasm.memory;
    const rows = wasm.ROW_CAPACITY.value;
    const column = (index: number) => new Float64Array(buffer, wasm.COLUMNS.value + index * rows * 8, rows);
    this.values = { x: column(0), y: column(1), time: column(2), weight: column(3) };
    this.#rowEnds = new Int32Array(buffer, wasm.ROW_ENDS.value, rows);
    this.#cursors = new Int32Array(buffer, wasm.CURSORS.value, rows);
    this.#retries = new Int32Array(buffer, wasm.RETRIES.value, rows);
    this.#offsets = new Float64Array(buffer, wasm.OFFSETS.value, rows);
    // The filters run before the times are read, so that column is free for their values.
    this.#selection = new Selection(wasm, this.#fields, this.values.time, (count, time) =>
      this.#readTimes(count, time),
    );
  }

  release(): void {
    idle.push(this);
  }

  /** Reads whole rows from `from` on, and returns how many: not always all that lie before `to`. */
  scan(from: number, to: number): number {
    const wasm = this.#wasm;
    const { position, time, weight, filters } = this.columns;
    this.bytes.set(PADDING, to);
    const scanned = this.#fields.find(from, to, this.dialect);
    const rows = filters ? this.#selection.select(scanned, this.columns, this.filterTests, this.dialect) : scanned;
    let declined = this.#readPositions(rows, position, markOf(position));
    if (filters) declined |= this.#selection.declineUndecided(rows, this.values.x);
    if (time) declined |= this.#readTimes(rows, time);
    const hasTime = time !== undefined;
    const hasWeight = weight !== undefined;
    if (weight) {
      declined |= wasm.readNumbers(rows, this.#spansOf(weight.column), this.values.weight.byteOffset, markOf(weight));
    }
    this.declined = declined ? this.#retries.subarray(0, wasm.listDeclined(rows, hasTime, hasWeight)) : NO_ROWS;
    this.kept = rows;
    return scanned;
  }

  get quotedBreaks(): number {
    return this.#wasm.quotedBreaks.value;
  }

  /** Where a scanned row starts; with the count of rows, where the scan stopped. */
  rowStart(row: number): number {
    return this.#rowEnds[row] + 1;
  }

  /** A scanned row without its line end. */
  recordOf(row: number): [start: number, end: number] {
    const start = this.rowStart(row);
    const lineEnd = this.rowStart(row + 1) - 1;
    return [start, lineEnd > start && this.bytes[lineEnd - 1] === CR ? lineEnd - 1 : lineEnd];
  }

  /** Of a regular row, in any column. `field` is faster, but has only the columns in use. */
  fieldsOf(row: number): FieldAt {
    return this.#fields.ofRecord(this.rowStart(0), ...this.recordOf(row));
  }

  /** Whether a scanned row has the expected number of fields, so that `field` can be used on it. */
  isRegular(row: number): boolean {
    return this.#cursors[row] >= 0;
  }

  field(row: number, column: number): string {
    return this.#fields.text(row, column);
  }

  /** The number among all rows of the last scan, of one that the filters kept. */
  scannedRow(row: number): number {
    return this.columns.filters ? this.#selection.rows[row] : row;
  }

  #spansOf(column: number): number {
    return this.#fields.spansOf(column);
  }

  #readPositions(rows: number, position: Position, mark: number): number {
    const wasm = this.#wasm;
    switch (position.kind) {
      case 'two columns':
        return wasm.readCoordinates(rows, this.#spansOf(position.lon), this.#spansOf(position.lat), mark);
      case 'one column':
        return wasm.readPoints(rows, this.#spansOf(position.column), Number(position.latitudeFirst));
      case 'zone id':
        this.#readZoneIds(rows, position.column);
        this.values.y.fill(0, 0, rows);
        // Only a search would tell whether any id is missing, and listing the declined rows is that search.
        return 1;
    }
  }

  #readZoneIds(rows: number, column: number): void {
    // A repeat of the header is left to the careful reader, which knows it for no row.
    const map = (id: string) => (id === this.columns.names?.[column] ? Number.NaN : codeOfZoneId(id));
    this.#fields.readMapped(0, rows, { column, key: ZONE_ID_KEY, map }, this.values.x);
  }

  /** Returns 1 if it declined any time, as the WebAssembly's readers do. */
  #readTimes(rows: number, time: TimeColumns): number {
    let declined = this.#readAsWritten(rows, time);
    if (time.needsClock) declined |= declineMidnights(this.values.time, rows);
    if (time.zone) this.#moveToZone(rows, time, ZoneClock.of(time.zone));
    return declined;
  }

  #moveToZone(rows: number, { column, clock, style }: TimeColumns, zoneClock: ZoneClock): void {
    const times = this.values.time;
    const offsets = this.#offsets;
    if (clock) this.#wasm.readOffsets(rows, this.#spansOf(clock.column), SHORTEST_WITH_OFFSET.clock);
    else if (style.kind === 'text') this.#wasm.readOffsets(rows, this.#spansOf(column), SHORTEST_WITH_OFFSET.time);
    else offsets.fill(offsetInStyle('', style), 0, rows);
    for (let row = 0; row < rows; row++) times[row] = zoneClock.moved(times[row], offsets[row]);
  }

  /** It declines all that follow a pattern. */
  #readAsWritten(rows: number, { column, clock, style }: TimeColumns): number {
    const times = this.values.time;
    if (style.kind === 'pattern') {
      times.fill(Number.NaN, 0, rows);
      return 1;
    }
    let declined: number;
    if (style.kind === 'text') declined = this.#readDates(rows, column, style.order);
    else if (style.kind === 'parts') declined = this.#readDateParts(rows, column, style);
    else if (style.kind === 'epoch') declined = this.#readEpochs(rows, column, style.perSecond);
    else declined = this.#readDayNumbers(rows, column);
    if (!clock) return declined;

    if (clock.dayShift) for (let row = 0; row < rows; row++) times[row] += clock.dayShift;
    const mostDigits = { H: 2, HHmm: 4, HHmmss: 6, 'share of a day': 0 }[clock.digits];
    return declined | this.#wasm.addClocks(rows, this.#spansOf(clock.column), mostDigits);
  }

  #readDateParts(rows: number, year: number, { month, day, hour, minute, second, namedMonths }: DateParts): number {
    const wasm = this.#wasm;
    if (namedMonths) {
      const map = (name: string) => parseMonth(name) || 0;
      this.#fields.readMapped(0, rows, { column: month, key: MONTH_KEY, map }, this.values.time);
    }
    const monthSpans = namedMonths ? NO_SPANS : this.#spansOf(month);
    const daySpans = day === undefined ? NO_SPANS : this.#spansOf(day);
    let declined = wasm.readDateParts(rows, this.#spansOf(year), monthSpans, daySpans);
    if (hour !== undefined) declined |= wasm.addClockPart(rows, this.#spansOf(hour), 24, HOUR);
    if (minute !== undefined) declined |= wasm.addClockPart(rows, this.#spansOf(minute), 60, 60);
    if (second !== undefined) declined |= wasm.addClockPart(rows, this.#spansOf(second), 60, 1);
    return declined;
  }

  #readDayNumbers(rows: number, column: number): number {
    const times = this.values.time;
    const mark = markOf(this.columns.position);
    let declined = this.#wasm.readNumbers(rows, this.#spansOf(column), times.byteOffset, mark);
    for (let row = 0; row < rows; row++) {
      times[row] = fromDayNumber(times[row]);
      if (Number.isNaN(times[row])) declined = 1;
    }
    return declined;
  }

  #readDates(rows: number, column: number, order: DateOrder): number {
    const wasm = this.#wasm;
    let template = this.#templates[column] ?? NO_TEMPLATE;
    const needsTemplate = template === NO_TEMPLATE || wasm.slowTimes.value > rows / 2;
    if (rows > 0 && needsTemplate) {
      const example = this.field(Math.floor(rows / 2), column);
      template = templateOf(example, order) ?? template;
      this.#templates[column] = template;
    }
    this.bytes.set(template.vectors, wasm.TIME_TEMPLATE.value);
    const code = order === 'none' ? NO_ORDER_CODE : wasm[ORDER_CODES[order]].value;
    const { length, lastHour, lastDay } = template;
    return wasm.readTimes(rows, this.#spansOf(column), code, length, lastHour, lastDay);
  }

  #readEpochs(rows: number, column: number, perSecond: number): number {
    const times = this.values.time;
    let declined = this.#wasm.readNumbers(rows, this.#spansOf(column), times.byteOffset, DOT);
    for (let row = 0; row < rows; row++) {
      times[row] = fromEpoch(times[row], perSecond);
      if (Number.isNaN(times[row])) declined = 1;
    }
    return declined;
  }
}

// Most files write every time with the same width. One example then tells the scanner where each digit stands.

const FIXED_WIDTH =
  /^(?:(\d{4}\D\d\d\D\d\d)|\d\d\D\d\d\D\d{4})(?:[ T](\d\d:\d\d)(:\d\d)?(?:\.\d+)?( [AP]M)?(?:Z| UTC|[+-]\d\d(?::?\d\d)?)?)?$/;
const WIDEST = 32;
/** An index that makes a swizzle give 0. */
const ABSENT = 0x80;
const VECTOR_BYTES = 16;

// The template has three tables of two vectors each. These are their offsets.
/** The least that each byte of a time may be. */
const LEAST = 0;
/** By how much it may exceed that. */
const RANGES = WIDEST;
/** Where each digit of `yyyyMMddHHmmss` stands, and in the last lane the A or P. */
const POSITIONS = 2 * WIDEST;
const HALF_LANE = 15;

/** Where the two digits of the century, the year, the month and the day start. */
const DATE_STARTS = { yearFirst: [0, 2, 5, 8], dayFirst: [6, 8, 3, 0], monthFirst: [6, 8, 0, 3] };
const HOUR_START = 11;
const MINUTE_START = 14;
const SECOND_START = 17;

interface TimeTemplate {
  /** For TIME_TEMPLATE in the scanner's memory. */
  vectors: Uint8Array;
  length: number;
  lastHour: number;
  lastDay: number;
}

/** Fits no time, so all take the general way. */
const NO_TEMPLATE: TimeTemplate = { vectors: new Uint8Array(0), length: -1, lastHour: 0, lastDay: 0 };

function templateOf(example: string, order: DateOrder): TimeTemplate | undefined {
  const match = example.length <= WIDEST ? FIXED_WIDTH.exec(example) : null;
  if (!match || Number.isNaN(parseTime(example, order))) return undefined;
  const [, yearFirst, clock, seconds, half] = match;
  if (!yearFirst && order === 'none') return undefined;

  const starts = [...dateStarts(yearFirst !== undefined, order)];
  if (clock) starts.push(HOUR_START, MINUTE_START);
  if (seconds) starts.push(SECOND_START);
  const digitPositions = starts.flatMap((start) => [start, start + 1]);
  const halfAt = half ? example.indexOf(half) + 1 : undefined;

  const vectors = new Uint8Array(3 * WIDEST);
  // Any byte may follow the time.
  vectors.fill(0xff, RANGES, POSITIONS);
  for (const [at, character] of [...example].entries()) {
    const [least, most] = at === halfAt ? ['A', 'P'] : rangeOf(character);
    vectors[LEAST + at] = least.charCodeAt(0);
    vectors[RANGES + at] = most.charCodeAt(0) - least.charCodeAt(0);
  }
  vectors.fill(ABSENT, POSITIONS);
  for (const [lane, position] of digitPositions.entries()) setPosition(vectors, lane, position);
  if (halfAt !== undefined) setPosition(vectors, HALF_LANE, halfAt);

  return {
    vectors,
    length: example.length,
    lastHour: half ? 12 : 23,
    lastDay: !yearFirst && order === 'unsettled' ? 12 : 31,
  };
}

function dateStarts(isYearFirst: boolean, order: DateOrder): number[] {
  if (isYearFirst) return DATE_STARTS.yearFirst;
  return order === 'day first' ? DATE_STARTS.dayFirst : DATE_STARTS.monthFirst;
}

/** What other times may have where the example has this character. */
function rangeOf(character: string): [least: string, most: string] {
  return /\d/.test(character) ? ['0', '9'] : [character, character];
}

/** A swizzle picks from one vector only, so the first and the second 16 bytes of a time each have their own. */
function setPosition(vectors: Uint8Array, lane: number, position: number): void {
  const vectorStart = position < VECTOR_BYTES ? POSITIONS : POSITIONS + VECTOR_BYTES;
  vectors[vectorStart + lane] = position % VECTOR_BYTES;
}
