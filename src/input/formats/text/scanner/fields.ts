import type { Dialect } from '../layout.js';
import { decodeText } from '../records.js';
import type { WasmExports } from './wasm-exports.js';

export const ZONE_ID_KEY = 0;
export const MONTH_KEY = 1;
export const FIRST_FILTER_KEY = 2;

/** Gives a field's text a number. Mappings of one scan differ in their `key`, under which the numbers are remembered. */
export interface Mapping {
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
    const start = spans[2 * row];
    const end = spans[2 * row + 1];
    return start === end ? '' : decodeText(this.bytes.subarray(start, end)).replaceAll('""', '"').trim();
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
