// Lists, maps and structs. hyparquet assembles them from their leaves' entries, a batch of rows at a time.

import type { DecodedArray } from 'hyparquet';
import { assembleLists, assembleNested } from 'hyparquet/src/assemble.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import type { SeekableFile } from '../file.js';
import type { RowGroup } from '../layout.js';
import { LeafReader } from '../pages/leaf-reader.js';
import { bytesOf, checkedIndex, type PlainValues } from '../pages/plain.js';
import { Unsupported } from '../problems.js';
import type { Leaf, ParquetColumn } from '../schema.js';
import type { Meaning } from '../values/meaning.js';
import { nestedText, textReader } from '../values/text.js';
import { type Cursor, type FillNumbers, leaveToCarefulReader } from './cursor.js';

const MOST_ITEMS_IN_ROW = 4_000_000;

export class NestedCursor implements Cursor {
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
