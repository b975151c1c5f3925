// Runs the filters of `--where` over the rows of a scan.

import type { Columns, Operator, RowFilter, TimeColumns } from '../../../columns/columns.js';
import { compares, type FieldTest } from '../../../rows/row-filter.js';
import type { Dialect } from '../layout.js';
import { FIRST_FILTER_KEY, type Fields, type Mapping } from './fields.js';
import type { Side, WasmExports } from './wasm-exports.js';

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
      // A repeat of the header is no row, so it must not be counted as filtered.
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
