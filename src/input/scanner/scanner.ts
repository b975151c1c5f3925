import { readFileSync } from 'node:fs';
import { builtFile } from '../../built-files.js';
import type { PointColumns } from '../batch.js';
import { type Columns, type Dialect, usedColumns } from '../layout.js';
import { fromEpoch } from '../values/time.js';

type Constant =
  'COLUMNS' | 'CURSORS' | 'ROW_CAPACITY' | 'ROW_ENDS' | 'SPAN_TABLES' | 'SPANS' | 'TEXT' | 'TEXT_CAPACITY';

/** The exports of ./assembly. Addresses are into `memory`; the readers return 1 if they declined a value. */
interface Kernel
  extends Record<Constant | 'DAY_FIRST' | 'MONTH_FIRST' | 'UNSETTLED' | 'quotedBreaks', { value: number }> {
  memory: WebAssembly.Memory;
  findRows(from: number, to: number, delimiter: number): number;
  checkWidths(rows: number, fewest: number, most: number, delimiter: number): void;
  locateField(rows: number, skip: number, spans: number): void;
  readNumbers(rows: number, spans: number, values: number, mark: number): number;
  readPoints(rows: number, spans: number, xs: number, ys: number, latitudeFirst: boolean): number;
  readTimes(rows: number, spans: number, times: number, order: number): number;
  addClocks(rows: number, spans: number, times: number): number;
}

/** The kernel reads whole blocks, and a little beyond a field. */
const PADDING = 160;

let compiled: WebAssembly.Module | undefined;
const idle: Scanner[] = [];

/** The fast reader: text goes into `bytes`, and `scan` turns the rows that it is sure of into `values`. */
export class Scanner {
  /** All of the kernel's memory, so that an address is an index. */
  readonly bytes: Buffer;
  readonly textStart: number;
  readonly textLimit: number;
  readonly values: PointColumns;
  /** Whether the last scan left NaN anywhere in `values`. */
  declined = false;

  readonly #kernel: Kernel;
  readonly #rowEnds: Int32Array;
  readonly #cursors: Int32Array;
  readonly #spans: Int32Array[];
  #delimiter = 0;
  #width = 0;
  #used: number[] = [];
  #readers: ((rows: number) => number)[] = [];

  /** Scanners are reused, for one reading may be paused while another runs. */
  static take(dialect: Dialect, columns: Columns): Scanner {
    const scanner = idle.pop() ?? new Scanner();
    scanner.#delimiter = dialect.delimiter.charCodeAt(0);
    scanner.#used = usedColumns(columns);
    scanner.#width = Math.max(dialect.width, ...scanner.#used.map((column) => column + 1));
    scanner.#readers = scanner.#chooseReaders(columns);
    return scanner;
  }

  private constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(builtFile('scanner.wasm')));
    const kernel = new WebAssembly.Instance(compiled).exports as unknown as Kernel;
    const { buffer } = kernel.memory;
    const rows = kernel.ROW_CAPACITY.value;
    const column = (index: number) => new Float64Array(buffer, kernel.COLUMNS.value + index * rows * 8, rows);
    const spans = (index: number) => new Int32Array(buffer, kernel.SPANS.value + index * rows * 8, rows * 2);
    this.#kernel = kernel;
    this.bytes = Buffer.from(buffer);
    this.textStart = kernel.TEXT.value;
    this.textLimit = this.textStart + kernel.TEXT_CAPACITY.value - PADDING;
    this.values = { x: column(0), y: column(1), time: column(2), weight: column(3) };
    this.#rowEnds = new Int32Array(buffer, kernel.ROW_ENDS.value, rows);
    this.#cursors = new Int32Array(buffer, kernel.CURSORS.value, rows);
    this.#spans = Array.from({ length: kernel.SPAN_TABLES.value }, (_, index) => spans(index));
  }

  release(): void {
    idle.push(this);
  }

  /** Reads whole rows from `from` on, and returns how many: not always all that lie before `to`. */
  scan(from: number, to: number): number {
    const kernel = this.#kernel;
    const used = this.#used;
    this.bytes.fill(0, to, to + PADDING);
    const rows = kernel.findRows(from, to, this.#delimiter);
    kernel.checkWidths(rows, used[used.length - 1] + 1, this.#width, this.#delimiter);
    for (let i = 0; i < used.length; i++) {
      kernel.locateField(rows, i === 0 ? used[0] : used[i] - used[i - 1] - 1, this.#spans[i].byteOffset);
    }
    let declined = 0;
    for (const read of this.#readers) declined |= read(rows);
    this.declined = declined !== 0;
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
    return this.#cursors[row] !== 0;
  }

  field(row: number, column: number): Buffer {
    const spans = this.#spans[this.#used.indexOf(column)];
    return this.bytes.subarray(spans[2 * row], spans[2 * row + 1]);
  }

  #chooseReaders({ position, time, weight }: Columns): ((rows: number) => number)[] {
    const kernel = this.#kernel;
    const values = this.values;
    const mark = (position.decimalComma ? ',' : '.').charCodeAt(0);
    const spans = (column: number) => this.#spans[this.#used.indexOf(column)].byteOffset;
    const numbers = (column: number, into: Float64Array, decimalMark: number) => (rows: number) =>
      kernel.readNumbers(rows, spans(column), into.byteOffset, decimalMark);

    const [xs, ys, times] = [values.x.byteOffset, values.y.byteOffset, values.time.byteOffset];
    const readers =
      position.kind === 'two columns'
        ? [numbers(position.lon, values.x, mark), numbers(position.lat, values.y, mark)]
        : [(rows: number) => kernel.readPoints(rows, spans(position.column), xs, ys, position.latitudeFirst)];
    if (weight !== undefined) readers.push(numbers(weight, values.weight, mark));
    if (!time) return readers;

    const { column, clock, style } = time;
    if (style.kind === 'text') {
      const orders = { 'month first': kernel.MONTH_FIRST, 'day first': kernel.DAY_FIRST, unsettled: kernel.UNSETTLED };
      const order = style.order === 'none' ? 0 : orders[style.order].value;
      readers.push((rows) => kernel.readTimes(rows, spans(column), times, order));
    } else if (style.kind === 'epoch') {
      readers.push(numbers(column, values.time, '.'.charCodeAt(0)));
      readers.push((rows) => epochsToSeconds(values.time, rows, style.perSecond));
    } else {
      return [...readers, (rows) => declineAll(values.time, rows)];
    }
    if (clock !== undefined) readers.push((rows) => kernel.addClocks(rows, spans(clock), times));
    return readers;
  }
}

function epochsToSeconds(times: Float64Array, rows: number, perSecond: number): number {
  let declined = 0;
  for (let row = 0; row < rows; row++) {
    times[row] = fromEpoch(times[row], perSecond);
    if (Number.isNaN(times[row])) declined = 1;
  }
  return declined;
}

function declineAll(values: Float64Array, rows: number): number {
  values.fill(Number.NaN, 0, rows);
  return 1;
}
