// The scanner's exports, and the fields that it has located.

import type { Columns, Operator, RowFilter, TimeColumns } from '../../columns/columns.js';
import { compares, type FieldTest } from '../../columns/filters.js';
import type { FieldAt } from '../../rows/batch.js';
import { type Dialect, decodeText, QUOTE } from './records.js';

type Address =
  | 'COLUMNS'
  | 'CURSORS'
  | 'FIELD_ENDS'
  | 'OFFSETS'
  | 'RETRIES'
  | 'ROW_ENDS'
  | 'SELECTED'
  | 'SPANS'
  | 'TEXT'
  | 'TIME_TEMPLATE'
  | 'VERDICTS';
type Size = 'ROW_CAPACITY' | 'SPAN_TABLES' | 'TEXT_CAPACITY';
type Order = 'DAY_FIRST' | 'MONTH_FIRST' | 'UNSETTLED';
type Side = 'BELOW' | 'WITHIN' | 'ABOVE';
type Count = 'quotedBreaks' | 'slowTimes';

/** The exports of ./assembly. Addresses are into `memory`; the readers return 1 if they declined a value. */
export interface WasmExports extends Record<Address | Size | Order | Side | Count, { value: number }> {
  memory: WebAssembly.Memory;
  findRows(from: number, to: number, delimiter: number): number;
  checkWidths(rows: number, fewest: number, most: number, delimiter: number): void;
  skipThreeFields(rows: number): void;
  takeField(rows: number, skipped: number, spans: number): void;
  listDeclined(rows: number, hasTime: boolean, hasWeight: boolean): number;
  readCoordinates(rows: number, xSpans: number, ySpans: number, mark: number): number;
  readPoints(rows: number, spans: number, latitudeFirst: number): number;
  readNumbers(rows: number, spans: number, values: number, mark: number): number;
  readTimes(rows: number, spans: number, order: number, length: number, lastHour: number, lastDay: number): number;
  readOffsets(rows: number, spans: number, shortest: number): void;
  clearFieldCache(): void;
  recallFields(row: number, rows: number, spans: number, mapping: number, values: number): number;
  rememberField(span: number, mapping: number, value: number): void;
  addClocks(rows: number, spans: number, width: number): number;
  readDateParts(rows: number, yearSpans: number, monthSpans: number, daySpans: number): number;
  addClockPart(rows: number, spans: number, limit: number, seconds: number): number;
  applyVerdicts(row: number, rows: number, verdicts: number): void;
  applyRange(row: number, rows: number, values: number, least: number, most: number, sides: number): number;
  selectRows(rows: number, delimiter: number): number;
  keepSelected(selected: number, spans: number): void;
}

export const ZONE_ID_KEY = 0;
export const MONTH_KEY = 1;
const FIRST_FILTER_KEY = 2;

/** Gives a field's text a number. Mappings of one scan differ in their `key`, under which the numbers are remembered. */
interface Mapping {
  column: number;
  key: number;
  map(text: string): number;
}

/** Where the fields of the columns in use lie in the scanner's memory. */
export class Fields {
  columns: number[] = [];
  readonly #spans: Int32Array[];

  constructor(
    private readonly wasm: WasmExports,
    private readonly bytes: Buffer,
  ) {
    const rows = wasm.ROW_CAPACITY.value;
    const spans = (index: number) => new Int32Array(wasm.memory.buffer, wasm.SPANS.value + index * rows * 8, rows * 2);
    this.#spans = Array.from({ length: wasm.SPAN_TABLES.value }, (_, index) => spans(index));
  }

  /** Finds the whole rows from `from` on and their fields, and returns how many rows. */
  find(from: number, to: number, dialect: Dialect): number {
    const { wasm, columns } = this;
    const delimiter = dialect.delimiter.charCodeAt(0);
    const fewestFields = columns[columns.length - 1] + 1;
    const rows = wasm.findRows(from, to, delimiter);
    wasm.checkWidths(rows, fewestFields, Math.max(fewestFields, dialect.width), delimiter);
    let nextColumn = 0;
    for (let i = 0; i < columns.length; i++) {
      // `takeField` can itself pass over up to three fields.
      for (; nextColumn + 3 < columns[i]; nextColumn += 3) wasm.skipThreeFields(rows);
      wasm.takeField(rows, columns[i] - nextColumn, this.#spans[i].byteOffset);
      nextColumn = columns[i] + 1;
    }
    return rows;
  }

  /** The address of a column's table of spans. */
  spansOf(column: number): number {
    return this.#spans[this.columns.indexOf(column)].byteOffset;
  }

  text(row: number, column: number): string {
    const spans = this.#spans[this.columns.indexOf(column)];
    return this.#textBetween(spans[2 * row], spans[2 * row + 1]);
  }

  /** By the bits that mark where fields end, which count from the start of the scan. */
  ofRecord(scanStart: number, start: number, end: number): FieldAt {
    const { bytes } = this;
    const marks = this.wasm.FIELD_ENDS.value;
    const starts = [start];
    for (let offset = start - scanStart; offset < end - scanStart; offset++) {
      if (bytes[marks + (offset >> 3)] & (1 << (offset & 7))) starts.push(scanStart + offset + 1);
    }
    starts.push(end + 1);
    return (column) => {
      if (column + 1 >= starts.length) return undefined;
      const quotes = Number(bytes[starts[column]] === QUOTE);
      return this.#textBetween(starts[column] + quotes, starts[column + 1] - 1 - quotes);
    };
  }

  #textBetween(start: number, end: number): string {
    return start >= end ? '' : decodeText(this.bytes, start, end).replaceAll('""', '"').trim();
  }

  /** Gives the rows from `from` to `to` the number that their field maps to. Each text is mapped once, while they are few. */
  readMapped(from: number, to: number, { column, key, map }: Mapping, into: Float64Array): void {
    const { wasm } = this;
    const spans = this.spansOf(column);
    let row = wasm.recallFields(from, to, spans, key, into.byteOffset);
    while (row < to) {
      into[row] = map(this.text(row, column));
      wasm.rememberField(spans + 8 * row, key, into[row]);
      row = wasm.recallFields(row + 1, to, spans, key, into.byteOffset);
    }
  }
}

// Runs the filters of `--where` over the rows of a scan.

const KEPT_SIDES: Partial<Record<Operator, Side[]>> = {
  '<': ['BELOW'],
  '<=': ['BELOW', 'WITHIN'],
  '=': ['WITHIN'],
  '!=': ['BELOW', 'ABOVE'],
  '>=': ['WITHIN', 'ABOVE'],
  '>': ['ABOVE'],
};

export class Selection {
  /** The rows that were kept, by their number among all. */
  readonly rows: Int32Array;
  readonly #verdicts: Float64Array;

  /** `values` is a column to work in, and the one that `readTimes` fills. */
  constructor(
    private readonly wasm: WasmExports,
    private readonly fields: Fields,
    private readonly values: Float64Array,
    private readonly readTimes: (rows: number, time: TimeColumns) => unknown,
  ) {
    this.rows = new Int32Array(wasm.memory.buffer, wasm.SELECTED.value, values.length);
    this.#verdicts = new Float64Array(wasm.memory.buffer, wasm.VERDICTS.value, values.length);
  }

  /** Drops the rows that fail a filter from the tables of spans, and returns how many are left. */
  select(rows: number, { names, filters = [] }: Columns, tests: FieldTest[], { delimiter }: Dialect): number {
    const { wasm, fields } = this;
    this.#verdicts.fill(1, 0, rows);
    for (const [index, filter] of filters.entries()) {
      const { column } = filter;
      // A repeat of the header is no row, so the careful reader gets it, as it does a value that the test cannot read.
      const map = (text: string) => (text === names?.[column] ? Number.NaN : Number(tests[index](text)));
      this.#apply(rows, filter, { column, key: FIRST_FILTER_KEY + index, map });
    }
    const kept = wasm.selectRows(rows, delimiter.charCodeAt(0));
    if (kept < rows) for (const column of fields.columns) wasm.keepSelected(kept, fields.spansOf(column));
    return kept;
  }

  /** Declines the rows on which a filter left the verdict to the careful reader. Returns 1 if there are any. */
  declineUndecided(kept: number, x: Float64Array): number {
    const verdicts = this.#verdicts;
    let declined = 0;
    for (let row = 0; row < kept; row++) {
      if (!Number.isNaN(verdicts[row])) continue;
      x[row] = Number.NaN;
      declined = 1;
    }
    return declined;
  }

  #apply(rows: number, filter: RowFilter, mapping: Mapping): void {
    const { wasm, values } = this;
    if (filter.kind === 'text') {
      this.#applyToText(0, rows, mapping);
      return;
    }
    if (filter.kind === 'date') this.readTimes(rows, filter.time);
    else {
      const mark = filter.decimalComma ? ',' : '.';
      wasm.readNumbers(rows, this.fields.spansOf(filter.column), values.byteOffset, mark.charCodeAt(0));
    }

    const { operator, ranges } = filter;
    if (ranges.length > 1) {
      for (let row = 0; row < rows; row++) {
        if (Number.isNaN(values[row])) this.#applyToText(row, row + 1, mapping);
        else this.#verdicts[row] *= Number(compares(values[row], operator, ranges));
      }
      return;
    }
    const [{ least, most }] = ranges;
    const sides = (KEPT_SIDES[operator] ?? []).reduce((bits, side) => bits | wasm[side].value, 0);
    let row = wasm.applyRange(0, rows, values.byteOffset, least, most, sides);
    while (row < rows) {
      this.#applyToText(row, row + 1, mapping);
      row = wasm.applyRange(row + 1, rows, values.byteOffset, least, most, sides);
    }
  }

  #applyToText(from: number, to: number, mapping: Mapping): void {
    this.fields.readMapped(from, to, mapping, this.values);
    this.wasm.applyVerdicts(from, to, this.values.byteOffset);
  }
}
