// Counts the points in many overlapping rectangles without listing any pair. A line sweeps from west to east, and a
// Fenwick tree holds the points that it has passed. A rectangle has those between its bottom and its top when the line
// leaves it, less those when the line came to it.

import { type Buckets, countUpTo, indexesByKey, sharedInts } from '../../base/arrays.js';
import { checkpoint, inSlices } from '../../base/checkpoint.js';
import { cutsOf } from './rectangles.js';

/** A sweep visits every rectangle, so it waits for many points. */
const POINTS_PER_SWEEP = 1 << 20;

export interface Sweep {
  /** The edges, ascending. A value's slab is the number of cuts at or below it. */
  cutsX: Float64Array;
  cutsY: Float64Array;
  /** Each box's first and last slab of y. */
  rows: Int32Array;
  /** By slab of x: twice the number of each box that starts after it, and that plus one if the box ends with it. */
  events: Buckets;
}

export async function buildSweep(boxes: Float64Array): Promise<Sweep> {
  const cutsX = cutsOf(boxes, 0).sort();
  await checkpoint();
  const cutsY = cutsOf(boxes, 1).sort();
  const count = boxes.length / 4;
  const rows = sharedInts(2 * count);
  const columns = new Int32Array(2 * count);
  await inSlices(count, (from, to) => {
    for (let box = from; box < to; box++) {
      columns[2 * box] = countUpTo(cutsX, boxes[4 * box]) - 1;
      columns[2 * box + 1] = countUpTo(cutsX, boxes[4 * box + 2]);
      rows[2 * box] = countUpTo(cutsY, boxes[4 * box + 1]);
      rows[2 * box + 1] = countUpTo(cutsY, boxes[4 * box + 3]);
    }
  });
  return { cutsX, cutsY, rows, events: indexesByKey(columns, cutsX.length + 1) };
}

/** Takes points that lie within the boxes' extent. `counts` has those that were added before the last `flush`. */
export class SweepCounter {
  /** The waiting points, as a linked list per slab of x. Points are numbered from 1, and 0 ends a list. */
  readonly #firstInColumn: Int32Array;
  readonly #next = new Int32Array(POINTS_PER_SWEEP + 1);
  readonly #rowOfPoint = new Int32Array(POINTS_PER_SWEEP + 1);
  #waiting = 0;

  constructor(
    private readonly sweep: Sweep,
    private readonly counts: Float64Array,
  ) {
    this.#firstInColumn = new Int32Array(sweep.cutsX.length + 1);
  }

  add(x: number, y: number): void {
    const point = ++this.#waiting;
    const column = countUpTo(this.sweep.cutsX, x);
    this.#rowOfPoint[point] = countUpTo(this.sweep.cutsY, y);
    this.#next[point] = this.#firstInColumn[column];
    this.#firstInColumn[column] = point;
  }

  hasRoomFor(points: number): boolean {
    return this.#waiting + points <= POINTS_PER_SWEEP;
  }

  async flush(): Promise<void> {
    if (this.#waiting === 0) return;
    const passed = new Int32Array(this.sweep.cutsY.length + 1);
    await inSlices(this.#firstInColumn.length, (first, end) => this.#sweepColumns(first, end, passed));
    this.#firstInColumn.fill(0);
    this.#waiting = 0;
  }

  #sweepColumns(first: number, end: number, passed: Int32Array): void {
    const { rows, events } = this.sweep;
    for (let column = first; column < end; column++) {
      for (let point = this.#firstInColumn[column]; point !== 0; point = this.#next[point]) {
        addToRow(passed, this.#rowOfPoint[point]);
      }
      for (let at = events.starts[column]; at < events.starts[column + 1]; at++) {
        const box = events.items[at] >> 1;
        const between = sumUpTo(passed, rows[2 * box + 1]) - sumUpTo(passed, rows[2 * box] - 1);
        const endsHere = events.items[at] & 1;
        this.counts[box] += endsHere ? between : -between;
      }
    }
  }
}

/** Rows count from 1. */
function addToRow(tree: Int32Array, row: number): void {
  for (let at = row; at < tree.length; at += at & -at) tree[at]++;
}

function sumUpTo(tree: Int32Array, row: number): number {
  let sum = 0;
  for (let at = row; at > 0; at -= at & -at) sum += tree[at];
  return sum;
}
