// Gathers the rows by which a file's columns are found.

import { yieldToEventLoop } from '../../../runtime/event-loop.js';
import { Sample } from '../../columns/sample.js';
import { isMissing } from '../../columns/values/number.js';
import { cursorFor } from './cursors/choose.js';
import { batchesOf } from './cursors/cursor.js';
import type { SeekableFile } from './file.js';
import type { ParquetLayout, RowGroup } from './layout.js';
import { SAMPLE_ROWS } from './sampling.js';
import type { ParquetColumn } from './schema.js';

/** It samples the columns of its layout, and leaves the others empty. */
export class Sampler {
  /** By the row's number in the file. A column that was not read in a row is empty there. */
  readonly #rows = new Map<number, string[]>();

  constructor(
    private readonly file: SeekableFile,
    private readonly name: string,
    private readonly names: string[],
    private readonly layout: ParquetLayout,
  ) {}

  get sample(): Sample {
    const numbered = [...this.#rows].sort(([a], [b]) => a - b);
    const rows = numbered.map(([, row]) => row);
    return new Sample(this.name, this.names, this.names.length, rows);
  }

  emptyColumns(): number[] {
    const { sample } = this;
    return this.#columns.filter((column) => !sample.hasValues(column));
  }

  addFirstRows(): void {
    for (const column of this.#columns) this.#addFirstRowsOf(column);
  }

  /** Adds a column's first values that are not null, however far down they are. */
  async addFirstValues(column: number): Promise<void> {
    const described = this.layout.columns[column];
    const cursor = cursorFor(described);
    try {
      let groupLine = 0;
      let seen = 0;
      for (const group of this.layout.rowGroups) {
        let line = groupLine;
        groupLine += group.rows;
        if (isAllNull(described, group)) continue;
        for (const count of batchesOf(this.file, [cursor], group)) {
          for (let row = 0; row < count; row++, line++) {
            if (cursor.isNull(row)) continue;
            const text = cursor.text(row);
            if (!isMissing(text)) this.#rowAt(line)[column] = text;
            if (++seen === SAMPLE_ROWS) return;
          }
          await yieldToEventLoop();
        }
      }
    } finally {
      cursor.close();
    }
  }

  get #columns(): number[] {
    return Object.keys(this.layout.columns).map(Number);
  }

  #addFirstRowsOf(column: number): void {
    const [group] = this.layout.rowGroups;
    const cursor = cursorFor(this.layout.columns[column]);
    try {
      let line = 0;
      for (const count of batchesOf(this.file, [cursor], group, SAMPLE_ROWS)) {
        for (let row = 0; row < count; row++) this.#rowAt(line++)[column] = cursor.text(row);
      }
    } finally {
      cursor.close();
    }
  }

  #rowAt(line: number): string[] {
    const row = this.#rows.get(line) ?? this.names.map(() => '');
    this.#rows.set(line, row);
    return row;
  }
}

function isAllNull({ leaves }: ParquetColumn, { chunks }: RowGroup): boolean {
  return leaves.every(({ index }) => chunks[index].isAllNull);
}
