// A cursor steps through one column, a batch of rows at a time, and gives its values as numbers or as text.

import type { DecodedArray } from 'hyparquet';
import { assembleLists, assembleNested } from 'hyparquet/src/assemble.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { parseNumber } from '../../columns/values/number.js';
import { pointText } from '../../columns/values/point.js';
import { DecodedDictionary } from './decoders.js';
import { type SeekableFile, Unsupported } from './file.js';
import type { RowGroup } from './footer.js';
import { BATCH_ROWS, type Entries, LeafReader } from './leaf-reader.js';
import { decoderFor, type Meaning, nestedText, type TextOf, textReader } from './meaning.js';
import { bytesOf, checkedIndex, type PlainValues } from './pages.js';
import { isFlat, type Leaf, type ParquetColumn } from './schema.js';

/**
 * Gives a number for each row of the current batch: NaN for a null, and for a value that it is unsure of. Returns true
 * only if it gave no NaN.
 */
export type FillNumbers = (into: Float64Array) => boolean;

/** For a meaning that a column's type does not tell. */
const leaveToCarefulReader: FillNumbers = (into) => {
  into.fill(Number.NaN);
  return false;
};

/** Moves through a column a batch of rows at a time. A batch can be had as numbers, and any row of it as text. */
export interface Cursor {
  start(file: SeekableFile, group: RowGroup): void;
  /** The most rows that the next batch can have. Asking ends the current batch. */
  available(): number;
  advance(rows: number): void;
  /** A column can be read for several meanings at once. */
  numbersFor(meaning: Meaning): FillNumbers;
  isNull(row: number): boolean;
  /** Empty for a null. */
  text(row: number): string;
  close(): void;
}

/** Moves cursors through a row group in step, and yields the number of rows in each batch. */
export function* batchesOf(
  file: SeekableFile,
  cursors: Cursor[],
  group: RowGroup,
  mostRows = group.rows,
): Generator<number> {
  for (const cursor of cursors) cursor.start(file, group);
  for (let left = Math.min(group.rows, mostRows); left > 0; ) {
    let rows = left;
    for (const cursor of cursors) rows = Math.min(rows, cursor.available());
    if (rows === 0) throw new Error('a column ends before its rows do');
    for (const cursor of cursors) cursor.advance(rows);
    left -= rows;
    yield rows;
  }
}

export function cursorFor(column: ParquetColumn): Cursor {
  if (column.constant !== undefined) return constantCursor(column.constant);
  if (isFlat(column.tree)) return new FlatCursor(column.leaves[0]);
  const x = fieldNamed(column, 'x');
  const y = fieldNamed(column, 'y');
  if (x && y) return new PointCursor([new FlatCursor(x), new FlatCursor(y)]);
  return new NestedCursor(column);
}

function constantCursor(text: string): Cursor {
  return {
    start() {},
    available: () => BATCH_ROWS,
    advance() {},
    numbersFor(meaning) {
      const number = 'parse' in meaning && text !== '' ? meaning.parse(text) : Number.NaN;
      return (into) => {
        into.fill(number);
        return !Number.isNaN(number);
      };
    },
    isNull: () => text === '',
    text: () => text,
    close() {},
  };
}

/** A field right inside a struct, with one value to a row. */
function fieldNamed({ tree, leaves }: ParquetColumn, name: string): Leaf | undefined {
  const field = tree.children.find(({ element }) => element.name === name);
  return leaves.find((leaf) => leaf.path.at(-1) === field && leaf.mostRepetition === 0);
}

const NULL = -1;

/** A leaf with one entry to a row. */
class FlatCursor implements Cursor {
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

// Lists, maps and structs. hyparquet assembles them from their leaves' entries, a batch of rows at a time.

const MOST_ITEMS_IN_ROW = 4_000_000;

class NestedCursor implements Cursor {
  readonly #leaves: LeafRows[];
  #rows: DecodedArray = [];

  constructor(private readonly column: ParquetColumn) {
    this.#leaves = column.leaves.map((leaf) => new LeafRows(leaf));
  }

  start(file: SeekableFile, group: RowGroup): void {
    for (const leaf of this.#leaves) leaf.start(file, group);
  }

  available(): number {
    return Math.min(...this.#leaves.map((leaf) => leaf.available()));
  }

  advance(rows: number): void {
    const { tree } = this.column;
    const byPath = new Map(this.#leaves.map((leaf) => [leaf.name, leaf.take(rows)]));
    assembleNested(byPath, tree, DEFAULT_PARSERS);
    this.#rows = byPath.get(tree.path.join('.')) ?? [];
    if (this.#rows.length !== rows) throw new Error('a nested column is not as long as its row group');
  }

  numbersFor(meaning: Meaning): FillNumbers {
    if (!('parse' in meaning)) return leaveToCarefulReader;
    return (into) => {
      for (let row = 0; row < this.#rows.length; row++) {
        into[row] = this.isNull(row) ? Number.NaN : meaning.parse(this.text(row));
      }
      return false;
    };
  }

  isNull(row: number): boolean {
    return this.#rows[row] === null || this.#rows[row] === undefined;
  }

  text(row: number): string {
    return nestedText(this.#rows[row]);
  }

  close(): void {
    for (const leaf of this.#leaves) leaf.close();
  }
}

/** Gathers a leaf's entries until they make whole rows, for a row can go on in the next page. */
class LeafRows {
  readonly name: string;
  readonly #reader: LeafReader;
  readonly #valueOf: (values: PlainValues, index: number) => unknown;
  #definitions: number[] = [];
  #repetitions: number[] = [];
  #values: unknown[] = [];
  #rowsBegun = 0;

  constructor(private readonly leaf: Leaf) {
    this.name = leaf.path[leaf.path.length - 1].path.join('.');
    this.#reader = new LeafReader(leaf);
    const inVariant = leaf.path.some(({ element }) => element.logical_type?.type === 'VARIANT');
    const keepsBytes = inVariant && leaf.kind === 'binary';
    this.#valueOf = keepsBytes ? (values, index) => new Uint8Array(bytesOf(values, index)) : textReader(leaf);
  }

  start(file: SeekableFile, group: RowGroup): void {
    this.#reader.start(file, group.chunks[this.leaf.index]);
    this.#definitions = [];
    this.#repetitions = [];
    this.#values = [];
    this.#rowsBegun = 0;
  }

  /** A row is whole once the next has begun, or the chunk has ended. */
  available(): number {
    while (this.#rowsBegun < 2) {
      const count = this.#reader.available();
      if (count === 0) return this.#rowsBegun;
      if (this.#definitions.length > MOST_ITEMS_IN_ROW) throw new Unsupported('has a list of over 4,000,000 items');
      this.#gather(count);
    }
    return this.#rowsBegun - 1;
  }

  take(rows: number): DecodedArray {
    let end = 0;
    for (let begun = 0; end < this.#repetitions.length; end++) {
      if (this.#repetitions[end] === 0 && begun++ === rows) break;
    }
    const definitions = this.#definitions.splice(0, end);
    const repetitions = this.#repetitions.splice(0, end);
    const defined = definitions.filter((level) => level === this.leaf.mostDefinition).length;
    this.#rowsBegun -= rows;
    return assembleLists([], definitions, repetitions, this.#values.splice(0, defined), this.leaf.path);
  }

  close(): void {
    this.#reader.close();
  }

  #gather(count: number): void {
    const { defined, values, indices, definitions, repetitions } = this.#reader.take(count);
    for (let entry = 0; entry < count; entry++) {
      const repetition = repetitions?.[entry] ?? this.leaf.mostRepetition;
      if (repetition === 0) this.#rowsBegun++;
      this.#repetitions.push(repetition);
      this.#definitions.push(definitions?.[entry] ?? this.leaf.mostDefinition);
    }
    for (let i = 0; i < defined; i++) {
      this.#values.push(this.#valueOf(values, indices ? checkedIndex(indices[i], values.count) : i));
    }
  }
}

/** A struct with an x and a y, as GeoArrow stores a point. */
class PointCursor implements Cursor {
  constructor(private readonly axes: [x: Cursor, y: Cursor]) {}

  start(file: SeekableFile, group: RowGroup): void {
    for (const axis of this.axes) axis.start(file, group);
  }

  available(): number {
    return Math.min(this.axes[0].available(), this.axes[1].available());
  }

  advance(rows: number): void {
    for (const axis of this.axes) axis.advance(rows);
  }

  numbersFor(meaning: Meaning): FillNumbers {
    if (meaning.kind !== 'coordinate') return leaveToCarefulReader;
    return this.axes[meaning.axis].numbersFor({ kind: 'number', parse: parseNumber });
  }

  isNull(row: number): boolean {
    return this.axes[0].isNull(row);
  }

  text(row: number): string {
    return pointText(this.axes[0].text(row), this.axes[1].text(row));
  }

  close(): void {
    for (const axis of this.axes) axis.close();
  }
}
