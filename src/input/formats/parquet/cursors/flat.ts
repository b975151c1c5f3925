import type { SeekableFile } from '../file.js';
import type { RowGroup } from '../layout.js';
import { BATCH_ROWS, type Entries, LeafReader } from '../pages/leaf-reader.js';
import { checkedIndex } from '../pages/plain.js';
import type { Leaf } from '../schema.js';
import { DecodedDictionary } from '../values/dictionary.js';
import { decoderFor, type Meaning } from '../values/meaning.js';
import { type TextOf, textReader } from '../values/text.js';
import type { Cursor, FillNumbers } from './cursor.js';

const NULL = -1;

/** A leaf with one entry to a row. */
export class FlatCursor implements Cursor {
  readonly #reader: LeafReader;
  readonly #textOf: TextOf;
  /** In a batch with nulls: for each row, which of the defined values it has. */
  readonly #valueOfRow = new Int32Array(BATCH_ROWS);
  #entries!: Entries;

  constructor(private readonly leaf: Leaf) {
    this.#reader = new LeafReader(leaf);
    this.#textOf = textReader(leaf);
  }

  start(file: SeekableFile, group: RowGroup): void {
    this.#reader.start(file, group.chunks[this.leaf.index]);
  }

  available(): number {
    return this.#reader.available();
  }

  advance(rows: number): void {
    this.#entries = this.#reader.take(rows);
    const { definitions } = this.#entries;
    if (definitions) numberValues(definitions, this.leaf.mostDefinition, rows, this.#valueOfRow);
  }

  numbersFor(meaning: Meaning): FillNumbers {
    const decode = decoderFor(this.leaf, meaning);
    const dictionary = new DecodedDictionary(decode);
    return (into) => {
      const { count, defined, values, indices } = this.#entries;
      const isComplete = indices ? dictionary.lookUp(values, indices, defined, into) : decode(values, into);
      if (defined === count) return isComplete;
      spreadOverRows(this.#valueOfRow, count, into);
      return false;
    };
  }

  isNull(row: number): boolean {
    return this.#entries.definitions !== undefined && this.#valueOfRow[row] === NULL;
  }

  text(row: number): string {
    if (this.isNull(row)) return '';
    const { values, indices, definitions } = this.#entries;
    const value = definitions ? this.#valueOfRow[row] : row;
    return this.#textOf(values, indices ? checkedIndex(indices[value], values.count) : value);
  }

  close(): void {
    this.#reader.close();
  }
}

function numberValues(definitions: Int32Array, most: number, rows: number, into: Int32Array): void {
  for (let row = 0, next = 0; row < rows; row++) into[row] = definitions[row] === most ? next++ : NULL;
}

/** Backwards, so that no value is overwritten before it has moved. */
function spreadOverRows(valueOfRow: Int32Array, rows: number, numbers: Float64Array): void {
  for (let row = rows - 1; row >= 0; row--) {
    const value = valueOfRow[row];
    numbers[row] = value === NULL ? Number.NaN : numbers[value];
  }
}
