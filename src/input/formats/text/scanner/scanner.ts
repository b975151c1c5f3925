import type { PointColumns } from '../../../../analysis/points.js';
import { instantiate } from '../../../../runtime/built-files.js';
import { type Columns, type DateOrder, type TimeColumns, usedColumns } from '../../../columns/columns.js';
import { fromEpoch } from '../../../columns/values/time.js';
import type { Dialect } from '../layout.js';
import { decodeText } from '../records.js';
import type { Kernel } from './kernel.js';
import { NO_TEMPLATE, templateOf } from './time-template.js';

/** The kernel reads whole blocks, and a little beyond a field. */
const PADDING = Buffer.alloc(160, 'x');
const ORDER_CODES = { 'month first': 'MONTH_FIRST', 'day first': 'DAY_FIRST', unsettled: 'UNSETTLED' } as const;
const [COMMA, DOT] = [0x2c, 0x2e];

const NONE = new Int32Array(0);

const idle: Scanner[] = [];

/** The fast reader: text goes into `bytes`, and `scan` turns the rows that it is sure of into `values`. */
export class Scanner {
  readonly #kernel = instantiate<Kernel>('scanner.wasm');
  /** All of the kernel's memory, so that an address is an index. */
  readonly bytes = Buffer.from(this.#kernel.memory.buffer);
  readonly textStart = this.#kernel.TEXT.value;
  readonly textLimit = this.textStart + this.#kernel.TEXT_CAPACITY.value - PADDING.length;
  readonly values: PointColumns;
  /** The rows in which the last scan left NaN. */
  declined: Int32Array = NONE;

  readonly #rowEnds: Int32Array;
  readonly #cursors: Int32Array;
  readonly #retries: Int32Array;
  readonly #spans: Int32Array[];
  #used: number[] = [];
  #template = NO_TEMPLATE;

  /** Scanners are reused, for one reading may be paused while another runs. */
  static take(dialect: Dialect, columns: Columns): Scanner {
    const scanner = idle.pop() ?? new Scanner(dialect, columns);
    scanner.#template = NO_TEMPLATE;
    scanner.dialect = dialect;
    scanner.columns = columns;
    scanner.#used = usedColumns(columns);
    return scanner;
  }

  private constructor(
    private dialect: Dialect,
    private columns: Columns,
  ) {
    const kernel = this.#kernel;
    const { buffer } = kernel.memory;
    const rows = kernel.ROW_CAPACITY.value;
    const column = (index: number) => new Float64Array(buffer, kernel.COLUMNS.value + index * rows * 8, rows);
    const spans = (index: number) => new Int32Array(buffer, kernel.SPANS.value + index * rows * 8, rows * 2);
    this.values = { x: column(0), y: column(1), time: column(2), weight: column(3) };
    this.#rowEnds = new Int32Array(buffer, kernel.ROW_ENDS.value, rows);
    this.#cursors = new Int32Array(buffer, kernel.CURSORS.value, rows);
    this.#retries = new Int32Array(buffer, kernel.RETRIES.value, rows);
    this.#spans = Array.from({ length: kernel.SPAN_TABLES.value }, (_, index) => spans(index));
  }

  release(): void {
    idle.push(this);
  }

  /** Reads whole rows from `from` on, and returns how many: not always all that lie before `to`. */
  scan(from: number, to: number): number {
    const kernel = this.#kernel;
    const { position, time, weight } = this.columns;
    const rows = this.#findFields(from, to);
    const mark = position.decimalComma ? COMMA : DOT;
    let declined =
      position.kind === 'two columns'
        ? kernel.readCoordinates(rows, this.#spansOf(position.lon), this.#spansOf(position.lat), mark)
        : kernel.readPoints(rows, this.#spansOf(position.column), +position.latitudeFirst);
    if (time) declined |= this.#readTimes(rows, time);
    if (weight !== undefined)
      declined |= kernel.readNumbers(rows, this.#spansOf(weight), this.values.weight.byteOffset, mark);
    this.declined = declined
      ? this.#retries.subarray(0, kernel.listDeclined(rows, !!time, weight !== undefined))
      : NONE;
    return rows;
  }

  get quotedBreaks(): number {
    return this.#kernel.quotedBreaks.value;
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
    const spans = this.#spans[this.#used.indexOf(column)];
    const start = spans[2 * row];
    const end = spans[2 * row + 1];
    return start === end ? '' : decodeText(this.bytes.subarray(start, end)).replaceAll('""', '"').trim();
  }

  #findFields(from: number, to: number): number {
    const kernel = this.#kernel;
    const used = this.#used;
    const delimiter = this.dialect.delimiter.charCodeAt(0);
    const fewest = used[used.length - 1] + 1;
    this.bytes.set(PADDING, to);
    const rows = kernel.findRows(from, to, delimiter);
    kernel.checkWidths(rows, fewest, Math.max(fewest, this.dialect.width), delimiter);
    for (let i = 0, next = 0; i < used.length; next = used[i++] + 1) {
      for (; next + 3 < used[i]; next += 3) kernel.skipThreeFields(rows);
      kernel.takeField(rows, used[i] - next, this.#spans[i].byteOffset);
    }
    return rows;
  }

  #spansOf(column: number): number {
    return this.#spans[this.#used.indexOf(column)].byteOffset;
  }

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
    return declined | this.#kernel.addClocks(rows, this.#spansOf(clock.column), Math.max(2, clock.digits.length));
  }

  #readDates(rows: number, column: number, order: DateOrder): number {
    const kernel = this.#kernel;
    if (rows > 0 && (this.#template === NO_TEMPLATE || kernel.slowTimes.value > rows / 2)) {
      this.#template = templateOf(this.field(rows >> 1, column), order) ?? this.#template;
      this.bytes.set(this.#template.vectors, kernel.TIME_TEMPLATE.value);
    }
    const code = order === 'none' ? 0 : kernel[ORDER_CODES[order]].value;
    const { length, lastHour, lastDay } = this.#template;
    return kernel.readTimes(rows, this.#spansOf(column), code, length, lastHour, lastDay);
  }

  #readEpochs(rows: number, column: number, perSecond: number): number {
    const times = this.values.time;
    let declined = this.#kernel.readNumbers(rows, this.#spansOf(column), times.byteOffset, DOT);
    for (let row = 0; row < rows; row++) {
      times[row] = fromEpoch(times[row], perSecond);
      if (Number.isNaN(times[row])) declined = 1;
    }
    return declined;
  }
}
