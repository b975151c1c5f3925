import type { PointColumns } from '../../../../analysis/points.js';
import { instantiate } from '../../../../runtime/built-files.js';
import type { Position } from '../../../columns/columns.js';
import { type Columns, type DateOrder, type TimeColumns, usedColumns } from '../../../columns/columns.js';
import { fromEpoch } from '../../../columns/values/time.js';
import { codeOfZoneId } from '../../../columns/values/zone-id.js';
import type { Dialect } from '../layout.js';
import { decodeText } from '../records.js';
import { NO_TEMPLATE, templateOf } from './time-template.js';
import type { WasmExports } from './wasm-exports.js';

/** The WebAssembly reads whole blocks, and a little beyond a field. */
const PADDING = Buffer.alloc(160, 'x');
const ORDER_CODES = { 'month first': 'MONTH_FIRST', 'day first': 'DAY_FIRST', unsettled: 'UNSETTLED' } as const;
const NO_ORDER_CODE = 0;
const COMMA = 0x2c;
const DOT = 0x2e;

const NO_ROWS = new Int32Array(0);

const idle: Scanner[] = [];

/** The fast reader: text goes into `bytes`, and `scan` turns the rows that it is sure of into `values`. */
export class Scanner {
  readonly #wasm = instantiate<WasmExports>('scanner.wasm');
  /** All of the WebAssembly's memory, so that an address is an index. */
  readonly bytes = Buffer.from(this.#wasm.memory.buffer);
  readonly textStart = this.#wasm.TEXT.value;
  readonly textLimit = this.textStart + this.#wasm.TEXT_CAPACITY.value - PADDING.length;
  readonly values: PointColumns;
  /** The rows in which the last scan left NaN. */
  declined: Int32Array = NO_ROWS;

  readonly #rowEnds: Int32Array;
  readonly #cursors: Int32Array;
  readonly #retries: Int32Array;
  readonly #spans: Int32Array[];
  #usedColumns: number[] = [];
  #template = NO_TEMPLATE;

  /** Scanners are reused, for one reading may be paused while another runs. */
  static take(dialect: Dialect, columns: Columns): Scanner {
    const scanner = idle.pop() ?? new Scanner(dialect, columns);
    scanner.#template = NO_TEMPLATE;
    scanner.#wasm.clearFieldCache();
    scanner.dialect = dialect;
    scanner.columns = columns;
    scanner.#usedColumns = usedColumns(columns);
    return scanner;
  }

  private constructor(
    private dialect: Dialect,
    private columns: Columns,
  ) {
    const wasm = this.#wasm;
    const { buffer } = wasm.memory;
    const rows = wasm.ROW_CAPACITY.value;
    const column = (index: number) => new Float64Array(buffer, wasm.COLUMNS.value + index * rows * 8, rows);
    const spans = (index: number) => new Int32Array(buffer, wasm.SPANS.value + index * rows * 8, rows * 2);
    this.values = { x: column(0), y: column(1), time: column(2), weight: column(3) };
    this.#rowEnds = new Int32Array(buffer, wasm.ROW_ENDS.value, rows);
    this.#cursors = new Int32Array(buffer, wasm.CURSORS.value, rows);
    this.#retries = new Int32Array(buffer, wasm.RETRIES.value, rows);
    this.#spans = Array.from({ length: wasm.SPAN_TABLES.value }, (_, index) => spans(index));
  }

  release(): void {
    idle.push(this);
  }

  /** Reads whole rows from `from` on, and returns how many: not always all that lie before `to`. */
  scan(from: number, to: number): number {
    const wasm = this.#wasm;
    const { position, time, weight } = this.columns;
    const rows = this.#findFields(from, to);
    const mark = position.decimalComma ? COMMA : DOT;
    let declined = this.#readPositions(rows, position, mark);
    if (time) declined |= this.#readTimes(rows, time);
    const hasTime = time !== undefined;
    const hasWeight = weight !== undefined;
    if (hasWeight) declined |= wasm.readNumbers(rows, this.#spansOf(weight), this.values.weight.byteOffset, mark);
    this.declined = declined ? this.#retries.subarray(0, wasm.listDeclined(rows, hasTime, hasWeight)) : NO_ROWS;
    return rows;
  }

  get quotedBreaks(): number {
    return this.#wasm.quotedBreaks.value;
  }

  /** Where a row starts; with the count of rows, where the scan stopped. */
  rowStart(row: number): number {
    return this.#rowEnds[row] + 1;
  }

  /** Whether the row has the expected number of fields, so that `field` can be used on it. */
  isRegular(row: number): boolean {
    return this.#cursors[row] >= 0;
  }

  field(row: number, column: number): string {
    const spans = this.#spans[this.#usedColumns.indexOf(column)];
    const start = spans[2 * row];
    const end = spans[2 * row + 1];
    return start === end ? '' : decodeText(this.bytes.subarray(start, end)).replaceAll('""', '"').trim();
  }

  #findFields(from: number, to: number): number {
    const wasm = this.#wasm;
    const used = this.#usedColumns;
    const delimiter = this.dialect.delimiter.charCodeAt(0);
    const fewestFields = used[used.length - 1] + 1;
    this.bytes.set(PADDING, to);
    const rows = wasm.findRows(from, to, delimiter);
    wasm.checkWidths(rows, fewestFields, Math.max(fewestFields, this.dialect.width), delimiter);
    let nextColumn = 0;
    for (let i = 0; i < used.length; i++) {
      // `takeField` can itself pass over up to three fields.
      for (; nextColumn + 3 < used[i]; nextColumn += 3) wasm.skipThreeFields(rows);
      wasm.takeField(rows, used[i] - nextColumn, this.#spans[i].byteOffset);
      nextColumn = used[i] + 1;
    }
    return rows;
  }

  #spansOf(column: number): number {
    return this.#spans[this.#usedColumns.indexOf(column)].byteOffset;
  }

  #readPositions(rows: number, position: Position, mark: number): number {
    const wasm = this.#wasm;
    switch (position.kind) {
      case 'two columns':
        return wasm.readCoordinates(rows, this.#spansOf(position.lon), this.#spansOf(position.lat), mark);
      case 'one column':
        return wasm.readPoints(rows, this.#spansOf(position.column), Number(position.latitudeFirst));
      case 'zone id':
        this.#readMapped(rows, position.column, this.#codeOf, this.values.x);
        this.values.y.fill(0, 0, rows);
        // Only a search would tell whether any id is missing, and listing the declined rows is that search.
        return 1;
    }
  }

  /** A repeat of the header is left to the careful reader, which knows it for no row. */
  readonly #codeOf = (id: string, column: number) =>
    id === this.columns.names?.[column] ? Number.NaN : codeOfZoneId(id);

  /** Gives each row the number that its field maps to. `map` is asked about each text once, as long as they are few. */
  #readMapped(rows: number, column: number, map: (text: string, column: number) => number, into: Float64Array): void {
    const wasm = this.#wasm;
    const spans = this.#spansOf(column);
    let row = wasm.recallFields(0, rows, spans, column, into.byteOffset);
    while (row < rows) {
      into[row] = map(this.field(row, column), column);
      wasm.rememberField(spans + 8 * row, column, into[row]);
      row = wasm.recallFields(row + 1, rows, spans, column, into.byteOffset);
    }
  }

  /** Returns 1 if it declined any time, as the WebAssembly's readers do. It declines all that follow a pattern. */
  #readTimes(rows: number, { column, clock, style }: TimeColumns): number {
    const times = this.values.time;
    if (style.kind === 'pattern') {
      times.fill(Number.NaN, 0, rows);
      return 1;
    }
    const declined =
      style.kind === 'text'
        ? this.#readDates(rows, column, style.order)
        : this.#readEpochs(rows, column, style.perSecond);
    if (!clock) return declined;
    const mostDigits = clock.digits === 'H' ? 2 : clock.digits.length;
    return declined | this.#wasm.addClocks(rows, this.#spansOf(clock.column), mostDigits);
  }

  #readDates(rows: number, column: number, order: DateOrder): number {
    const wasm = this.#wasm;
    const needsTemplate = this.#template === NO_TEMPLATE || wasm.slowTimes.value > rows / 2;
    if (rows > 0 && needsTemplate) {
      const example = this.field(Math.floor(rows / 2), column);
      this.#template = templateOf(example, order) ?? this.#template;
      this.bytes.set(this.#template.vectors, wasm.TIME_TEMPLATE.value);
    }
    const code = order === 'none' ? NO_ORDER_CODE : wasm[ORDER_CODES[order]].value;
    const { length, lastHour, lastDay } = this.#template;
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
