// The columns that points do not need. One is decoded only when a row's text in it is asked for, and only so far.

import { batchesOf, type Cursor, cursorFor } from './cursors.js';
import { blameFile, type SeekableFile } from './file.js';
import { type Footer, layoutOf, type RowGroup, readFooter } from './footer.js';

export class OtherColumns {
  readonly #followers: Follower[] = [];
  /** A file's layout has only the columns in use. */
  #footer: Footer | undefined;

  constructor(
    private readonly name: string,
    private readonly file: SeekableFile,
  ) {}

  /** `row` counts from the start of the row group. No row may come before one that was asked for earlier. */
  text(column: number, group: number, row: number): string {
    try {
      this.#followers[column] ??= this.#follow(column);
      return this.#followers[column].text(group, row);
    } catch (error) {
      throw blameFile(this.name, error);
    }
  }

  close(): void {
    for (const follower of this.#followers) follower?.cursor.close();
  }

  #follow(column: number): Follower {
    this.#footer ??= readFooter(this.file);
    const { columns, rowGroups } = layoutOf(this.#footer, [column]);
    return new Follower(this.file, cursorFor(columns[column]), rowGroups);
  }
}

/** Moves a cursor up to the row that is wanted. */
class Follower {
  #group = -1;
  #batches!: Iterator<number>;
  /** The rows of the cursor's batch. */
  #first = 0;
  #end = 0;

  constructor(
    private readonly file: SeekableFile,
    readonly cursor: Cursor,
    private readonly groups: RowGroup[],
  ) {}

  text(group: number, row: number): string {
    if (group !== this.#group) {
      this.#group = group;
      this.#batches = batchesOf(this.file, [this.cursor], this.groups[group]);
      this.#end = 0;
    }
    while (row >= this.#end) {
      this.#first = this.#end;
      this.#end += this.#batches.next().value;
    }
    return this.cursor.text(row - this.#first);
  }
}
