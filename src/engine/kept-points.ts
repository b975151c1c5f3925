// A survey is followed by a second reading. The points of as many parts as there is room for are kept for that.

import { MOST_POINTS, type PointColumns, type Points } from '../analysis/geometry/points.js';
import { sharedDoubles } from '../base/arrays.js';
import type { Part } from '../input/formats/format.js';
import { neededColumns, type RowRules } from '../input/rows/rules.js';
import type { Tally } from '../input/rows/tally.js';

export interface PartRead {
  kind: 'read';
  lines: number;
  bytes: number;
  tallies: Tally[];
  /** Its usable points, if they were kept. */
  points?: Points[];
}

/** For all threads together: eight million points with their times. */
export const MOST_KEPT_BYTES = 192 << 20;

/** One thread's share of the room. Its blocks are in shared memory, so that any thread can take them later. */
export class PointKeeper {
  readonly #columns: (keyof PointColumns)[];
  #blocksLeft: number;
  /** Missing once a part has proved too long. */
  #blocks: Points[] | undefined = [];

  constructor(bytes: number, rules: RowRules) {
    // The points have passed the filters already.
    this.#columns = neededColumns({ ...rules, weekTimes: undefined });
    this.#blocksLeft = Math.floor(bytes / (this.#columns.length * MOST_POINTS * Float64Array.BYTES_PER_ELEMENT));
  }

  add(points: Points): void {
    for (let from = 0; from < points.count; ) {
      const block = this.#blockWithRoom();
      if (!block) return;
      const to = Math.min(points.count, from + MOST_POINTS - block.count);
      for (const name of this.#columns) block[name].set(points[name].subarray(from, to), block.count);
      block.count += to - from;
      from = to;
    }
  }

  /** All the points that were added since the part began, or nothing. */
  endPart(): Points[] | undefined {
    const blocks = this.#blocks;
    if (blocks) this.#blocks = [];
    return blocks;
  }

  #blockWithRoom(): Points | undefined {
    const last = this.#blocks?.at(-1);
    if (last && last.count < MOST_POINTS) return last;
    if (this.#blocksLeft === 0) this.#blocks = undefined;
    if (!this.#blocks) return undefined;

    this.#blocksLeft--;
    const x = sharedDoubles(MOST_POINTS);
    // A column that was not asked for may hold anything.
    const column = (name: keyof PointColumns) => (this.#columns.includes(name) ? sharedDoubles(MOST_POINTS) : x);
    const block = { x, y: column('y'), time: column('time'), weight: column('weight'), count: 0 };
    this.#blocks.push(block);
    return block;
  }
}

/** How some files were divided and read, with the points that were kept of each part. */
interface Reading {
  parts: Part[];
  reads: PartRead[];
}

/** Holds a reading from one pass to the next. Nothing else refers to its points, so they are freed after their use. */
export class KeptReading {
  #reading: Reading | undefined;

  /** Points are not kept in a run that is to stream. */
  constructor(readonly isWanted: boolean) {}

  keep(reading: Reading): void {
    if (reading.reads.some(({ points }) => points)) this.#reading = reading;
  }

  take(): Reading | undefined {
    const reading = this.#reading;
    this.drop();
    return reading;
  }

  drop(): void {
    this.#reading = undefined;
  }
}
